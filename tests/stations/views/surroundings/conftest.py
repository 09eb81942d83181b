import pytest

from tests.support.stations import stored
from tests.support.surroundings import DISH, add_buildings, add_terrain


@pytest.fixture
def station():
    return stored(**DISH)


@pytest.fixture
def url(station):
    return f"/sites/{station.site_id}/"


@pytest.fixture
def surrounded(engineer, url, tmp_path):
    add_terrain(engineer, url, tmp_path)
    return add_buildings(engineer, url)
