import pytest

from stations.saving.conflicts import is_outdated
from stations.transactions import writing


def test_the_check_refuses_to_run_outside_the_write(db):
    with writing():
        assert (is_outdated("a", "a"), is_outdated("a", "b")) == (False, True)
    with pytest.raises(RuntimeError, match="inside writing"):
        is_outdated("a", "a")
