import pytest

from tests.support.api import Program


@pytest.fixture
def api(db, settings):
    settings.API_RATE = 10**6  # the counts outlive a test
    return Program()
