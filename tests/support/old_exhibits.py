"""Made-up studies in several layouts, worked from the bulletin's formulas apart from the code."""

import html
import io
import math

import docx


def figures(diameter=2.4, mhz=14250, gain=49.0, efficiency=0.62, watts=80, feed=0.12, factor=4):
    wavelength, area = 299.792458 / mhz, math.pi * diameter**2 / 4
    start = 0.6 * diameter**2 / wavelength
    return {
        "diameter_m": diameter,
        "frequency_mhz": mhz,
        "gain_dbi": gain,
        "efficiency": efficiency,
        "power_w": watts,
        "feed_diameter_m": feed,
        "near_field_extent_m": round(diameter**2 / (4 * wavelength), 1),
        "far_field_start_m": round(start, 1),
        "near_field_mw_cm2": round(0.4 * efficiency * watts / area, 3),
        "far_field_mw_cm2": round(10 ** (gain / 10) * watts / (40 * math.pi * start**2), 3),
        "surface_mw_cm2": round(factor * watts / area / 10, 3),
        "ground_mw_cm2": round(watts / area / 10, 3),
        "feed_mw_cm2": round(factor * watts / (math.pi * feed**2 / 4) / 10, 1),
    }


KU = figures()
C_BAND = figures(4.5, 6175, 47.0, 0.59, 200, 0.3, factor=2)
KA = figures(1.2, 29750, 49.3, 0.61, 12, 0.05)

LIMITS = """RF exposure showing, page 1 of 2

Workers may have 5 mW/cm2 over 6 minutes, and the public 1.0 mW/cm2 over 30 (47 CFR 1.1310).
"""
LAYOUTS = {
    "list": """
Reflector diameter ......... {diameter_m} m
Horn diameter .............. {feed_diameter_m} m
Rx frequency ............... 11.95 GHz
Rx gain .................... 47.3 dBi
Tx frequency ............... {frequency_mhz} MHz
Tx gain .................... {gain_dbi} dBi
Efficiency ................. {efficiency}
Amplifier rating ........... 400 W
Power into the feed ........ {power_w} W

Near zone
  Extends to ............... {near_field_extent_m} m
  Maximum density .......... {near_field_mw_cm2} mW/cm2
Far zone
  Begins at ................ {far_field_start_m} m
  Maximum density .......... {far_field_mw_cm2} mW/cm2
  At 500 m ................. 0.202 mW/cm2
Close in
  Reflector face ........... {surface_mw_cm2} mW/cm2
  Reflector to ground ...... {ground_mw_cm2} mW/cm2
  Mouth of the horn ........ {feed_mw_cm2} mW/cm2
""",
    "table": """
Item\tUnit\tReceive\tTransmit
Dish size\tm\t{diameter_m}\t{diameter_m}
Feed diameter\tm\t{feed_diameter_m}\t{feed_diameter_m}
Frequency\tMHz\t12200\t{frequency_mhz}
Gain\tdBi\t47.6\t{gain_dbi}
Aperture efficiency\t-\t0.66\t{efficiency}
Flange power\tW\t-\t{power_w}

Zone\tDistance (m)\tDensity (mW/cm²)\tMargin (mW/cm²)
Near field\t{near_field_extent_m}\t{near_field_mw_cm2}\t0.614
Far field\t{far_field_start_m}\t{far_field_mw_cm2}\t3.127
Main reflector\t-\t{surface_mw_cm2}\t-2.074
Between reflector and ground\t-\t{ground_mw_cm2}\t3.232
Feed\t-\t{feed_mw_cm2}\t-2824.4
""",
    "equations": """
D = antenna diameter = {diameter_m} m
d = feed diameter = {feed_diameter_m} m
f = frequency = {frequency_mhz} MHz
G = gain = {gain_dbi} dBi
n = efficiency = {efficiency}
P = power at the flange = {power_w} watts

Length of the near field   Rn = D^2 / (4 L)              (1)
                              = {near_field_extent_m} m
Density in the near field  Sn = 16 n P / (3.14 D^2)      (2)
                              = {near_field_mw_cm2} mW/cm^2
Start of the far field     Rf = 0.6 D^2 / L              (3)
                              = {far_field_start_m} m
Density in the far field   Sf = G P / (4 * 3.14 Rf^2)    (4)
                              = {far_field_mw_cm2} mW/cm^2
Density at the reflector   Ss = {surface_mw_cm2} mW/cm^2
Density toward the ground  Sg = {ground_mw_cm2} mW/cm^2
Density at the feed        Sh = {feed_mw_cm2} mW/cm^2
""",
    "sentences": """
We propose a {diameter_m}-meter dish behind an 8 foot fence, lit by a horn that is
{feed_diameter_m} m across. It receives at 11.7 GHz with a gain of 47.2 dBi. It transmits
{power_w} watts at {frequency_mhz} MHz, where its gain is {gain_dbi} dBi and its efficiency is
{efficiency}.

The near field ends {near_field_extent_m} meters out and holds at most {near_field_mw_cm2}
milliwatts per square centimeter. By {far_field_start_m} meters the far field has begun, and the
level is down to {far_field_mw_cm2} mW/cm2. We find {surface_mw_cm2} mW/cm2 on the reflector,
{ground_mw_cm2} mW/cm2 between its rim and the ground, and {feed_mw_cm2} mW/cm2 at the horn.
""",
}
_ROWS = {
    "Antenna diameter (m)": "diameter_m",
    "Feed diameter (m)": "feed_diameter_m",
    "Frequency (MHz)": "frequency_mhz",
    "Gain (dBi)": "gain_dbi",
    "Efficiency": "efficiency",
    "Input power (W)": "power_w",
    "Near field length (m)": "near_field_extent_m",
    "Far field start (m)": "far_field_start_m",
    "Near field (mW/cm2)": "near_field_mw_cm2",
    "Far field (mW/cm2)": "far_field_mw_cm2",
    "Surface (mW/cm2)": "surface_mw_cm2",
    "Ground (mW/cm2)": "ground_mw_cm2",
    "Feed (mW/cm2)": "feed_mw_cm2",
}


def study(layout="list", values=KU):
    return LIMITS + LAYOUTS[layout].format(**values)


def several(how, antennas):
    """In a section, a column or a row each."""
    if how == "sections":
        return LIMITS + "".join(LAYOUTS["list"].format(**each) for each in antennas)
    rows = [["Terminal", *(f"Type {letter}" for letter in "ABC"[: len(antennas)])]]
    rows += [[label, *(str(each[name]) for each in antennas)] for label, name in _ROWS.items()]
    rows = rows if how == "columns" else zip(*rows, strict=True)
    return f"{LIMITS}\n" + "\n".join(map("\t".join, rows))


def as_pdf(text, style="@page { size: letter landscape }"):
    """With real tables, and real superscripts."""
    from weasyprint import HTML

    def block(lines):
        lines = html.escape(lines).replace("cm2", "cm<sup>2</sup>").strip("\n")
        if "\t" not in lines:
            return f"<pre>{lines}</pre>"
        rows = ("<td>" + line.replace("\t", "<td>") for line in lines.split("\n"))
        return "<table><tr>" + "<tr>".join(rows) + "</table>"

    style += "td { padding: 0 8pt; text-align: right } body { font-size: 8pt }"
    return HTML(
        string=f"<style>{style}</style>" + "".join(map(block, text.split("\n\n")))
    ).write_pdf()


def as_word(text):
    document = docx.Document()
    for block in text.split("\n\n"):
        rows = [line.split("\t") for line in block.strip("\n").split("\n")]
        if "\t" in block:
            table = document.add_table(len(rows), len(rows[0]))
            for cells, row in zip(table.rows, rows, strict=True):
                for cell, value in zip(cells.cells, row, strict=True):
                    cell.text = value
        else:
            document.add_paragraph(block)
    document.save(file := io.BytesIO())
    return file.getvalue()
