import pytest

from stations.models import Station
from tests.support.places import KANSAS, east_north
from tests.support.stations import changes, stored

ROW = {"count": "2", "spacing": "10", "bearing": "E"}


def copy(client, station, **boxes):
    url = f"/stations/{station.pk}/copies/"
    return client.post(url, client.get(url).context["form"].initial | ROW | boxes)


def test_a_grid_runs_along_the_bearing_and_then_to_its_right(engineer):
    first = stored(**KANSAS, name="GW-07", status="operating")
    assert copy(engineer, first, count=4, per_row=3, row_spacing="50 ft").status_code == 302
    copies = Station.objects.exclude(pk=first.pk)
    assert {s.name: east_north((s.station_longitude, s.station_latitude)) for s in copies} == {
        "GW-08": pytest.approx((10, 0), abs=0.002),
        "GW-09": pytest.approx((20, 0), abs=0.002),
        "GW-10": pytest.approx((0, -15.24), abs=0.002),
        "GW-11": pytest.approx((10, -15.24), abs=0.002),
    }
    assert {(s.status, s.study.eirp_dbw) for s in copies} == {("planned", 69)}
    assert changes().count(("engineer", "copy")) == 4


def test_the_numbers_go_on_from_those_in_use(engineer):
    first = stored(**KANSAS)
    copy(engineer, first)
    copy(engineer, first, count=1, bearing="W")
    assert {s.name for s in Station.objects.all()} == {"Dish", "Dish 2", "Dish 3", "Dish 4"}


@pytest.mark.parametrize(
    ("boxes", "message"),
    [
        ({"count": "101"}, "outside 1 to 100"),
        ({"count": "2.5"}, "not a whole number"),
        ({"spacing": "2"}, "would overlap: each is 2.4 m across"),
        ({"bearing": ""}, "Enter the bearing of the row."),
        ({"count": "5"}, "The site has “Dish 4” already."),
    ],
)
def test_all_or_nothing(engineer, boxes, message):
    first = stored(**KANSAS)
    stored(**KANSAS, name="dish 4")
    assert message in copy(engineer, first, **boxes).text
    assert Station.objects.count() == 2


def test_copies_need_coordinates(engineer, station):
    assert "needs coordinates first" in copy(engineer, station).text


def test_a_copy_does_not_stand_on_another_antenna(engineer):
    first = stored(**KANSAS)
    copy(engineer, first)
    # 2 m from the copy that is 20 m east, where two dishes of 2.4 m need 2.4 m.
    assert "“Dish 4” would overlap “Dish 3”." in copy(engineer, first, spacing="22").text
    assert copy(engineer, first, spacing="22.5").status_code == 302


def test_a_copy_of_a_copy_does_not_stand_on_the_original(engineer):
    copy(engineer, stored(**KANSAS), count=1)
    second = Station.objects.get(name="Dish 2")
    assert "“Dish 3” would overlap “Dish”." in copy(engineer, second, bearing="W").text
