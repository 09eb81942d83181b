"""Whether a text refers to measurements that were made."""

import re

# All are matched against lowercase words. "No. 12" is a report's number.
_PLACEHOLDER = re.compile(
    r"^(0|false|null|unknown|)$|^(no(?! [0-9])|none|not|never|nil|na|n a|without)\b"
    r"|\b(tb[acd]|to do|todo|not yet|(survey|measurements?) not"
    r"|no (survey|measurements?)(?! [0-9]))\b"
)
_PROMISE = re.compile(
    r"\b((?<!by )will|ll|shall|would|should|must|upon|once|until|as soon as"
    r"|to (be|follow|come|conduct|perform|measure|survey|verify|take)"
    r"|(going|yet|intends?|plans?) to|(may|can|could) be"
    r"|(if|as|when) (needed|required|necessary|requested)|on request"
    r"|pending|planned|scheduled|proposed|expected|anticipated|intended|awaited|awaiting|due"
    r"|future|forthcoming|upcoming|later|soon|next (week|month|year)|in progress|under ?way)\b"
)
# These can date a measurement that was made, as well as one that is promised.
_EVENT = re.compile(
    r"\b(after|before|prior to|when|following|during|(at|on|post) (the )?(time of )?"
    r"(install|commission|complet|start|activat|turn)\w*)\b"
)
_PAST = re.compile(
    r"\b(was|were|measured|surveyed|made|completed|conducted|performed|dated|report)\b"
)


def has_survey(survey: str) -> bool:
    """A placeholder ("none", "n/a") or a promise ("will be done after installation") is none."""
    words = " ".join(re.findall(r"[^\W_]+", survey.casefold()))
    if _PLACEHOLDER.search(words) or _PROMISE.search(words):
        return False
    return not _EVENT.search(words) or bool(_PAST.search(words) and re.search("[0-9]", words))
