"""Finds each number's labels, and the meanings that they allow. Arithmetic decides later."""

import re
from collections.abc import Iterator
from dataclasses import replace

from stations.inputs.vocabulary import FIELDS
from stations.sheets.cells import FileError
from stations.sheets.meanings.aliases import direction_of
from stations.sheets.meanings.headings import Headings

from . import input_labels, result_labels
from .candidates import Candidate
from .mentions import Mention, mentions
from .page import Page
from .words import TIERS, Labeled, boundaries, has_words, is_plain, regions

_MOST = 20_000  # candidates. A study of one antenna has a few hundred
_NUMBERING = re.compile(r"^\(?(?:[A-Z]?[0-9.]+\)?|[A-Za-z]\)|[IVX]+\.) *")
_TITLE = re.compile(r"[A-Z][a-zA-Z ,&/()'-]{5,}:?")
_QUANTITY = re.compile(
    r"diam|size|freq|gain|power(?! +(?:flux|dens))|effic|loss|wave|eirp|carriers|distance to"
    r"|contr|public|occup|^η$",
    re.I,
)


def candidates(page: Page) -> list[Candidate]:
    """Of a value that is printed in several units, the one in its field's unit counts."""
    headings, sections = Headings(FIELDS.values()), list(_sections(page))
    found: dict[Mention, list[Candidate]] = {}
    count, received = 0, list[float]()
    for mention in mentions(page):
        if not (first := mention.restates):
            labels = _labels(mention)
            labeled = Labeled(mention, labels, sections[mention.line], _known(headings, labels))
            found[mention] = [*result_labels.of(labeled)]
            if input_labels.is_received(labeled):
                received.append(mention.value)
            else:
                found[mention] += input_labels.of(labeled)
            if (count := count + len(found[mention])) > _MOST:
                raise FileError("The text has far more results than a study has. Split it.")
        elif mention.value == mention.number and first.value != first.number:
            again = {"mention": mention, "text": mention.text, "value": mention.value}
            found[first] = [
                replace(each, **again) if each.value == first.value else each  # type: ignore[arg-type]
                for each in found[first]
            ]
    ordered = (each for own in found.values() for each in _in_order(own))
    return [each for each in ordered if not _restates_a_receive_gain(each, received)]


def _restates_a_receive_gain(each: Candidate, received: list[float]) -> bool:
    """Whether this is a receive gain repeated as a ratio, under a label with no Tx or Rx."""
    if each.name != "gain_dbi" or direction_of(" ".join(each.mention.label)):
        return False
    is_ratio = each.mention.kind == "bare" and each.mention.number >= 100
    return is_ratio and any(abs(each.value - gain) < 0.06 for gain in received)


def _in_order(own: list[Candidate]) -> Iterator[Candidate]:
    names = list(dict.fromkeys(each.name for each in own))
    return (replace(each, order=names.index(each.name)) for each in dict.fromkeys(own))


def _sections(page: Page) -> Iterator[str]:
    """The title that each line stands under."""
    section = ""
    for cells in page.cells:
        title = _NUMBERING.sub("", " ".join(cell.text for cell in cells))
        is_title = len(cells) < 3 and len(title.split()) < 11 and _TITLE.fullmatch(title)
        if is_title and (regions(title) or not (regions(section) and is_plain(title))):
            section = title
        yield section


def _labels(mention: Mention) -> list[str]:
    """What names a number, the nearest first. In a sentence, what leads up to it."""
    if mention.is_prose:
        since_last = " ".join([*mention.before[::-1], *mention.label[::-1]])
        return [min(since_last, mention.lead, key=len)]
    # A row's label holds for each of its values, and a limit among them is part of the label.
    labels: list[str] = []
    for each in mention.row:
        if all(map(is_plain, labels)):
            labels += [each.text] * (each is not mention and each.is_limit) + each.label
    if mention.wrapped[:1].islower() or re.search(
        r"between|\b(and|to)$", "".join(labels[-1:]), re.I
    ):
        labels[-1:] = [" ".join([*labels[-1:], mention.wrapped])]
    is_of_a_tier = mention.kind == "length" and any(
        t.search(mention.column) for t in TIERS.values()
    )
    if _names_a_quantity(mention.column) and (
        is_of_a_tier or not any(map(_names_a_quantity, labels))
    ):
        labels.append(mention.column)
        mention.is_named_by_column = True
    for line in mention.before:
        if all(map(is_plain, labels)) and len(line.split()) < 25:
            labels += re.split(r" {2,}", line)[::-1]
    return labels


def _names_a_quantity(text: str) -> bool:
    is_symbol = not has_words(text) and boundaries(text)
    return bool(regions(text) or is_symbol or _QUANTITY.search(text))


def _known(headings: Headings, labels: list[str]) -> str:
    """The field that a sheet would take one of the labels for."""
    for label in labels:
        for part in re.split(r"[=:;]", re.sub(r"[ ,]*\([^()]*\)|, \w{1,3}$", " ", label[:200])):
            field = headings.alone(part.strip(" ,.")).field if len(part) > 3 else None
            if field and field.is_numeric:
                return field.name
    return ""
