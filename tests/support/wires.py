"""What must not be said of an antenna without an aperture."""

import re

_OF_A_DISH = re.compile(
    r"beam|\baxis|diameter|\brim\b|reflector|flange|\bfeed|(?<!ground )elevation|in front"
    r"|transition|aperture|efficiency|headroom|clearance|near.field|sidelobe|envelope|\bdish"
    r"|standoff|(?<![\d.,])0(\.0+)? (m|ft)\b",
    re.IGNORECASE,
)


def dish_words(text):
    """Each with its surroundings. A length of zero counts as one, unless it is a point's."""
    text = re.sub(r"0 m \(0 ft\) At 0 m, .*? a range of [\d.]+ m", "", text)
    return [text[max(0, m.start() - 40) : m.end() + 30] for m in _OF_A_DISH.finditer(text)]
