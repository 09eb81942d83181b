import pytest

from reports.review import revisions
from stations.display.headlines import shifts
from stations.exposure import METHOD_VERSION
from stations.forms.filters import counts, view_of
from stations.models import Band, MethodChange, Station, Study
from stations.studies import current_study
from tests.support.documents import text_of
from tests.support.stations import changes, form_data, stored

pytestmark = pytest.mark.django_db

# 2.4/sin 20° + (2 − 2.2)/tan 20°, for the usual station at 20°.
KEEP_OUT_M = 6.4676


def outdate(public_m=3.0, compliant=True, version=METHOD_VERSION - 1):
    """Leaves no more of the results than the upgrade may read."""
    keep_out = Study.objects.get().results["keep_out"]
    keep_out["uncontrolled"]["distance_m"] = public_m
    Study.objects.update(
        method_version=version, compliant=compliant, results={"keep_out": keep_out}
    )


def noted():
    return [
        (s.label, s.before, s.after) for note in MethodChange.objects.all() for s in note.shifts
    ]


def edit(station, **values):
    station = Station.objects.get(pk=station.pk)
    for name, value in values.items():
        setattr(station, name, value)
    station.save()


@pytest.fixture
def station():
    return stored(min_elevation_deg=20)


@pytest.fixture
def changed(station):
    outdate()
    current_study(station.pk)
    return station


def test_the_old_and_new_figures_are_kept(changed):
    assert noted() == [("Public keep-out", 3.0, pytest.approx(KEEP_OUT_M, abs=0.005))]
    assert len(changes(changed)) == 1


def test_search_noise_is_no_change(station):
    outdate(public_m=KEEP_OUT_M + 0.004)
    current_study(station.pk)
    assert not MethodChange.objects.exists()


def test_a_draft_that_now_complies_is_noted_without_alarm(station):
    outdate(public_m=KEEP_OUT_M, compliant=False)
    current_study(station.pk)
    assert noted() == [("Verdict", False, True)]
    assert not MethodChange.objects.get().is_stricter


def test_a_keep_out_that_only_turns_all_round_is_a_change():
    def with_all_round(meters):
        return {
            "compliant": True,
            "keep_out_m": {"uncontrolled": 9, "controlled": 0},
            "all_round_m": {"uncontrolled": meters, "controlled": 0},
        }

    (shift,) = shifts(with_all_round(2), with_all_round(9))
    assert (shift.label, shift.is_stricter) == ("Public keep-out in every direction", True)


def test_outdated_results_are_never_decoded(station):
    outdate()
    public_m = Study.objects.get().result.keep_out_m["uncontrolled"]
    assert public_m == pytest.approx(KEEP_OUT_M, abs=0.005)


def test_the_inventory_finishes_an_upgrade_before_it_filters(station):
    outdate(compliant=False)
    assert list(view_of({"method": "changed", "compliance": "compliant"})[1]) == [station]
    assert (counts()["method_changed"], "incomplete" in counts()) == (1, False)
    edit(station, status="retired")
    assert counts()["method_changed"] == 0


def test_the_notice_outlasts_an_edit_that_leaves_its_figures_true(changed):
    edit(changed, contact="Duty desk")
    assert len(noted()) == 1
    edit(changed, min_elevation_deg=30.0)
    assert noted() == []


@pytest.mark.parametrize(("values", "count"), [({"model": "X"}, 1), ({"center_height_m": 3.0}, 0)])
def test_an_edit_that_meets_an_outdated_study_is_not_put_down_to_the_method(station, values, count):
    outdate()
    edit(station, **values)
    assert len(noted()) == count


def test_a_second_upgrade_starts_from_the_figures_that_were_last_seen(changed):
    outdate(public_m=5.0, version=0)
    current_study(changed.pk)
    assert [before for _, before, _ in noted()] == [3.0]


def test_it_ends_with_the_study(changed):
    Band.objects.get().delete()
    assert noted() == []


def test_it_ends_with_a_new_revision(changed, renders):
    revisions.issue(owner=changed, fingerprint=changed.record().fingerprint, by="engineer")
    assert noted() == []


def test_an_engineer_can_dismiss_it(changed, engineer, reviewer):
    url = changed.get_absolute_url()
    page = text_of(reviewer.get(url))
    assert ("not an edit" in page, "Dismiss" in page) == (True, False)
    assert "Dismiss this notice" in text_of(engineer.get(url))
    assert "not an edit" not in text_of(engineer.post(f"{url}dismiss-notice/", follow=True))
    assert len(changes(changed)) == 1


def test_a_form_post_of_the_first_release_changes_no_later_field(engineer):
    later = {"roof_height_m": 10, "tracking": "yes", "off_axis_rule": "envelope"}
    station = stored(survey="Report 7", survey_mw_cm2=0.2, **later)
    responses = (
        engineer.post(f"/stations/{station.pk}/edit/", form_data(station, survey="Report 7")),
        engineer.post(f"/sites/{station.site_id}/edit/", {"site": "Mesa", "survey": "Report 7"}),
    )
    assert [response.status_code for response in responses] == [302, 302]
    assert len(changes(station)) == 1
