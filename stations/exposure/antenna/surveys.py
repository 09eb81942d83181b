"""Whether a text refers to measurements that were made."""

import re

# All are matched against lowercase words. "No. 12" is a report's number.
_PLACEHOLDER = re.compile(
    r"^(0|false|null|unknown|x+|missing|)$|^(no(?! [0-9])|none|not|never|nil|na|n a|without)\b"
    r"|\b(t ?b ?[acd]|to do|todo|not yet|placeholder|waived|exempt|unavailable|incomplete"
    r"|(survey|measurements?) (not|(none|n a|na|missing)$)|no (survey|measurements?)(?! [0-9])"
    r"|(not|never|\w+n t) (been )?(surveyed|measured|done|made|performed|conducted|taken)"
    r"|(calculat\w+|analysis) only)\b|^(by |same as )?calculat\w+$"
)
_PROMISE = re.compile(
    r"\b((?<!by )will|ll(?! [0-9])|shall|would|should|must|upon|once|until|as soon as"
    r"|to (be|follow|come|conduct|perform|measure|survey|verify|take|make|occur|schedule|arrange)"
    r"|(going|yet|intends?|plans?|agrees?|commits?|committed|undertakes?|promises?) to"
    r"|plans? on|(may|can|could) be|(if|as|when) (needed|required|necessary|requested)|on request"
    r"|pending|planned|scheduled|proposed|expected|anticipated|intended|awaited|awaiting|due"
    r"|planning|scheduling|booked|deferred|postponed|outstanding|ongoing|tomorrow"
    r"|future|forthcoming|upcoming|later|soon|in (progress|process)|under ?way"
    r"|next (week|month|quarter|year|spring|summer|fall|autumn|winter|visit|\w+day))\b"
)
# These have a word of a promise, and tell of what was found.
_FINDING = re.compile(
    r"\b((found|shown|confirmed|determined) to be|than expected|cal(ibration)? due"
    r"|due (north|south|east|west))\b"
)
# These can date or explain a measurement that was made, as well as one that is promised.
_EVENT = re.compile(
    r"\b(after|before|prior to|when|following|during|(at|on|post|pre) (the )?(time of )?"
    r"(install|commission|complet|start|activat|turn|construct|deliver|operat|grant|licens)\w*"
    r"|(with)?in \w+ (days|weeks|months)|needs?|needed|required|recommended|requested|ordered)\b"
)
_PAST = re.compile(
    r"\b(was|were|measured|surveyed|made|taken|completed|conducted|performed|dated"
    r"|report (?!in |by |on )([a-z]{1,6} )?[a-z]*[0-9]\w*)\b"
)


def has_survey(survey: str) -> bool:
    """A placeholder ("none", "n/a") or a promise ("will be done after installation") is none."""
    words = " ".join(re.findall(r"[^\W_]+", survey.casefold()))
    if _PLACEHOLDER.search(words) or _PROMISE.search(_FINDING.sub("", words)):
        return False
    return not _EVENT.search(words) or bool(_PAST.search(words) and re.search("[0-9]", words))
