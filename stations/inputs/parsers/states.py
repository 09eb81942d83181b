"""US states and territories."""

import re

from .base import Context, ParseError, quote

_LIST = """AL Alabama, AK Alaska, AS American Samoa, AZ Arizona, AR Arkansas, CA California,
CO Colorado, CT Connecticut, DE Delaware, DC District of Columbia, FL Florida, GA Georgia, GU Guam,
HI Hawaii, ID Idaho, IL Illinois, IN Indiana, IA Iowa, KS Kansas, KY Kentucky, LA Louisiana,
ME Maine, MD Maryland, MA Massachusetts, MI Michigan, MN Minnesota, MS Mississippi, MO Missouri,
MT Montana, NE Nebraska, NV Nevada, NH New Hampshire, NJ New Jersey, NM New Mexico, NY New York,
NC North Carolina, ND North Dakota, MP Northern Mariana Islands, OH Ohio, OK Oklahoma, OR Oregon,
PA Pennsylvania, PR Puerto Rico, RI Rhode Island, SC South Carolina, SD South Dakota, TN Tennessee,
TX Texas, UM US Minor Outlying Islands, VI US Virgin Islands, UT Utah, VT Vermont, VA Virginia,
WA Washington, WV West Virginia, WI Wisconsin, WY Wyoming"""

STATES = {entry.strip()[:2]: entry.strip()[3:] for entry in _LIST.split(",")}


def _key(text: str) -> str:
    return re.sub(r"[\s.,'\u02bb\u2018\u2019]", "", text.casefold())


_CODES = {_key(spelling): code for code, name in STATES.items() for spelling in (code, name)} | {
    "washingtondc": "DC",
    "virginislands": "VI",
    "usvi": "VI",
    "cnmi": "MP",
    "northernmarianas": "MP",
}


def parse_state(text: str, context: Context) -> str:
    if code := _CODES.get(_key(text)):
        return code
    raise ParseError(
        f"{quote(text)} is not a US state or territory. Enter its name or two-letter code, or "
        "leave it empty for a site elsewhere."
    )
