"""Searches with SQLite's full-text index. The manual is small, so each search builds one."""

import re
import sqlite3
from contextlib import closing
from typing import NamedTuple

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from .pages import Passage, contents

MOST_WORDS, MOST_HITS = 12, 20
# The words of a question that say nothing of its subject.
_FILLER = {
    *("a", "an", "the", "i", "my", "it", "this", "that", "to", "of", "in", "on", "for", "and"),
    *("how", "what", "why", "when", "where", "which", "is", "are", "do", "does", "can", "mean"),
}
_START, _END = "\x02", "\x03"
_CREATE = (
    "CREATE VIRTUAL TABLE manual "
    "USING fts5(url UNINDEXED, page, title, text, weight UNINDEXED, tokenize=porter)"
)
_FIND = (
    "SELECT url, page, title, snippet(manual, 3, ?, ?, '…', 32) FROM manual WHERE manual MATCH ? "
    "ORDER BY bm25(manual, 0, 2, 5, 1) * weight LIMIT ?"
)


class Hit(NamedTuple):
    url: str
    page: str
    title: str
    excerpt: SafeString


def search(query: str) -> list[Hit]:
    """The passages that have any of the words. Those with more and rarer ones come first."""
    typed = [word for word in re.findall(r"\w+", query.lower()) if word not in _FILLER]
    # In quotes, a word is not an operator. A star lets it match the start of a longer word.
    words = [f'"{word}"' + "*" * (len(word) > 4) for word in typed[:MOST_WORDS]]
    if not words:
        return []
    rows = [
        (
            f"{page.url}#{each.anchor}",
            page.title,
            each.title,
            " ".join(each.lines),
            _weight(each, heading),
        )
        for heading, group in contents().items()
        for page in group
        for each in page.passages
    ]
    with closing(sqlite3.connect(":memory:")) as index:
        index.execute(_CREATE)
        index.executemany("INSERT INTO manual VALUES (?, ?, ?, ?, ?)", rows)
        found = index.execute(_FIND, (_START, _END, " OR ".join(words), MOST_HITS)).fetchall()
    return [Hit(url, page, title, _marked(excerpt)) for url, page, title, excerpt in found]


def _weight(passage: Passage, heading: str) -> float:
    """A how-to comes before the reference, and a section before one short row of a table."""
    return (0.7 if heading == "Reference" else 1) * (0.75 if passage.tag == "tr" else 1)


def _marked(excerpt: str) -> SafeString:
    return mark_safe(escape(excerpt).replace(_START, "<mark>").replace(_END, "</mark>"))
