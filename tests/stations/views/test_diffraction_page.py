from tests.support.documents import text_of
from tests.support.stations import stored

# Worked apart from this code: the occupational limit is exceeded to 247.8 m, on a grid of 0.5%.
DISH = {"diameter_m": 4.5, "gain_dbi": 54.6, "power_w": 200, "line_loss_db": 1.5, "carriers": 2}


def test_the_page_has_both_curves_and_the_exhibit_has_no_word_of_them(engineer):
    station = stored(**DISH)
    page = engineer.get(f"/stations/{station.pk}/")
    for curve in ("OET Bulletin 65", "Diffraction, 10 dB taper", "Diffraction, steep taper"):
        assert f'data-mark="{curve}"' in page.content.decode()
    assert "exceeds the occupational limit out to 247." in text_of(page)
    assert "iffraction" not in text_of(engineer.get(f"/stations/{station.pk}/exhibit/"))


def test_a_panel_has_no_steep_taper(engineer):
    page = engineer.get(f"/stations/{stored(**DISH, antenna_type='panel').pk}/").content.decode()
    assert 'data-mark="Diffraction, even"' in page
    assert "steep taper" not in page
