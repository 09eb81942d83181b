"""What filings print beside a value, or in place of one."""

import re

NOT_APPLICABLE = re.compile(r"n/?a|n\.a\.?|not applicable|[-\u2013\u2014]+", re.IGNORECASE)
NOTHING = re.compile(rf"{NOT_APPLICABLE.pattern}|none|no", re.IGNORECASE)
# After a length's unit, or after a ten, a raised number is an exponent.
FOOTNOTE = re.compile(r"(?<=.)(?: ?[*†‡]+|(?<![m⁰¹²³⁴-⁹])(?<!\b10)(?<![x×]10) ?[¹²³⁴-⁹]+)$")

# Words that may stand beside a value without changing it. Each quantity allows some of them.
PLAIN = r"nom(?:inal)?|typ(?:ical)?|approx(?:imately)?|tx|transmit|uplink|mid-?band"
AT_MOST = r"max(?:imum)?"
AT_LEAST = r"min(?:imum)?"
STEADY = r"cw|rated|sat(?:urated)?|per carrier|peak|rms|twta|sspa|buc|hpa"
ACROSS = r"dia(?:m|meter)?|dish"
ABOVE_GROUND = r"a\.?g\.?l|above (?:the )?(?:ground(?: level)?|grade)"
ABOVE_SEA = r"a?\.?m\.?s\.?l|a\.?s\.?l|above (?:mean )?sea level"

ANY = "|".join((PLAIN, AT_MOST, AT_LEAST, STEADY, ACROSS, ABOVE_GROUND, ABOVE_SEA))


def without(remarks: str, text: str) -> str:
    """The text less those remarks at its end, in brackets or not."""
    pattern = rf"[ ,]*(?:\((?:{remarks})\.?\)|(?<![a-z])(?:{remarks})\.?)$"
    while (shorter := re.sub(pattern, "", text, flags=re.IGNORECASE)) != text:
        text = shorter
    return text


def without_leading(remarks: str, text: str) -> str:
    """The text less one of those remarks before its number, as in “max. 400 W”."""
    return re.sub(rf"^(?:{remarks})\.? (?=\.?[0-9])", "", text, flags=re.IGNORECASE)


def mentions(remarks: str, text: str) -> bool:
    return bool(re.search(rf"(?<![a-z])(?:{remarks})(?![a-z])", text, re.IGNORECASE))
