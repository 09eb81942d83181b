"""What needs attention, as counts that are also filters."""

from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import urlencode

from django.http import HttpRequest

# By its key in the counts: the words after the number, and the filter that finds those counted.
_KINDS = {
    "over_limit": ("over the limit", "standing", "over_limit"),
    "incomplete": ("incomplete", "standing", "incomplete"),
    "no_study": ("with no study", "compliance", "none"),
    "returned": ("with changes asked for", "review", "returned"),
    "lapsed": ("with a lapsed survey", "survey", "lapsed"),
    "withdrawn": ("with approval withdrawn", "review", "withdrawn"),
    "outdated": ("approved but outdated", "review", "outdated"),
    "pending": ("waiting for review", "review", "pending"),
    "renewal": ("with renewal due", "renewal", "due"),
    "method_changed": ("changed by the new method", "method", "changed"),
    "checking": ("being checked", "standing", "checking"),
}
# _KINDS is in the order for an engineer. Other roles see these first.
_FIRST_FOR_A_REVIEWER = ("pending", "outdated")
_FIRST_FOR_AN_ADMIN = ("renewal", "over_limit", "pending", "outdated")


@dataclass(frozen=True)
class Attention:
    key: str
    count: int
    words: str
    query: str
    is_chosen: bool


def needing_attention(
    request: HttpRequest,
    counts: Mapping[str, int],
    chosen: Mapping[str, str] | None = None,
    **among: str,
) -> list[Attention]:
    """The counts, with those for the user's role first.

    `chosen` holds the filters in use, and `among` the filters that every count's link adds.
    """
    first = _FIRST_FOR_A_REVIEWER if request.user.has_perm("reports.add_decision") else ()
    found = []
    for key in dict.fromkeys(
        [*(_FIRST_FOR_AN_ADMIN if request.user.is_superuser else first), *_KINDS]
    ):
        words, name, value = _KINDS[key]
        query = among | {name: value}
        if counts.get(key) or query == chosen:
            found.append(
                Attention(key, counts.get(key, 0), words, urlencode(query), query == chosen)
            )
    return found
