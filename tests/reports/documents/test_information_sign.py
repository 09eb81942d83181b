from django.template.loader import render_to_string

from reports.documents.signs import signs_for
from stations.exposure import calculate_site
from tests.support.stations import result, studied


def test_it_speaks_for_its_own_antenna_since_a_neighbor_can_exceed_the_limit_there():
    panel, dish = studied(antenna_type="panel", power_w=1), result()
    signs = signs_for(panel.result, calculate_site([panel.result, dish]))
    html = render_to_string("reports/documents/signs.html", {"subject": panel, "signs": signs})
    assert [sign.word for sign in signs] == ["INFORMATION"]
    assert "energy from this antenna is within" in html
