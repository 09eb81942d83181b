from django.utils.html import strip_tags

from reports.documents.exhibits import document_html
from stations.studied import sites_of
from tests.support.stations import studied


def test_a_site_keep_out_of_nothing_is_not_asked_for():
    # Outside their own keep-outs, the two dishes add up to 11% of the limit.
    stations = tuple(studied(name=name, public_distance_m=5) for name in "AB")
    html = document_html("reports/documents/site.html", sites_of(stations)[0])
    assert "the public kept outside each antenna’s own keep-out" in strip_tags(html)
