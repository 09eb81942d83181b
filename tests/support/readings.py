"""What is read from an old exhibit, in a form that is easy to compare."""

from stations.audit.old_exhibits.reading import read_exhibit
from tests.support.old_exhibits import (
    as_pdf,
    as_word,
)

FORMATS = {"txt": str.encode, "pdf": as_pdf, "docx": as_word}


def antennas(content):
    return read_exhibit(content.encode() if isinstance(content, str) else content).antennas


def values(antenna):
    filed = {n[6:]: float(t.split()[0]) for n, t in antenna.texts.items() if n.startswith("filed_")}
    return antenna.inputs | filed


def only(content):
    (antenna,) = antennas(content)
    return antenna


def choices(antenna, name):
    return [each.words for each in antenna.questions[name].choices]


TABLE_OF_LIMITS = """Radiation hazard study

Tier\tFrequency (MHz)\tMPE (W/m²)\tAveraging (min)
Occupational\t1,500-100,000\t50\t6
General population\t1,500-100,000\t10\t30
"""


def plain(diameter="2.4 m"):
    """The far field starts at 0.6 × 2.4² / 0.021038 m, and P/A is 100 W over 4.524 m²."""
    return (
        f"Radiation hazard study\nDiameter: {diameter}\nFrequency: 14250 MHz\nPower: 100 W\n"
        "Far field distance: 164.27 m\nSurface power density: 8.842 mW/cm2\n"
        "Between reflector and ground: 2.210 mW/cm2\n"
    )
