"""Bytes to text. Only Unicode can be detected for sure, so a notice reports any other guess."""

import codecs
import re
import unicodedata

from stations.inputs.parsers.base import quote
from stations.sheets.cells import FileError

# If two encodings read equally well, the earlier one is taken.
ENCODINGS = {
    "cp1252": "Windows-1252 (Western)",
    "mac_roman": "Mac Roman",
    "cp1251": "Windows-1251 (Cyrillic)",
    "gb18030": "GBK (Chinese)",
    "cp1250": "Windows-1250 (Central European)",
    "cp932": "Shift JIS (Japanese)",
    "cp949": "EUC-KR (Korean)",
    "cp850": "DOS (Western)",
}
_GUESSED = tuple(ENCODINGS)[:4]
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x88][\x80-\xbf]")
_USUAL_SIGNS = "°²³µ±×·§©®™€£¼½¾º\xa0\xad–—‘’“”„…•«»´¿¡№"
_CLEARLY_ODD = 1.0


def decode(content: bytes, chosen: str = "") -> tuple[str, str]:
    """The text, and its encoding where the file does not prove it."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if chosen and not marked:
        try:
            return content.decode(chosen), chosen
        except (LookupError, ValueError):
            raise FileError(f"The file cannot be read in the encoding {quote(chosen)}.") from None
    start = content[:400]
    if not marked and start.count(0) > len(start) / 4:
        marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        return content.decode(marked or "utf-8"), ""
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    if not marked and (guess := _guess(content)):
        return guess
    raise FileError(
        f"Line {line} is damaged, or the file is not in one encoding throughout. Save it as "
        "“CSV UTF-8”."
    )


def _guess(content: bytes) -> tuple[str, str] | None:
    readings = {}
    for encoding in _GUESSED:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        words = [
            word[:50] for word in re.split(r"[\s,;|\"]+", text[:500_000]) if not word.isascii()
        ]
        readings[encoding] = text, sum(map(_oddness, words[:500])) / max(len(words[:500]), 1)
    best = min(readings, key=lambda encoding: readings[encoding][1])
    if "cp1252" in readings and readings["cp1252"][1] < readings[best][1] + _CLEARLY_ODD / 2:
        best = "cp1252"
    text, oddness = readings[best]
    # Refuse UTF-8 with a damaged line. Chinese and Cyrillic text can look like that by chance.
    if _UTF8_LETTER.search(content) and (
        best in ("cp1252", "mac_roman") or oddness or _mostly_utf8(content)
    ):
        return None
    return text, best


def _mostly_utf8(content: bytes) -> bool:
    text = content[:500_000].decode(errors="replace")
    return 2 * text.count("\ufffd") <= len(re.findall(r"[^\x00-\x7f]", text))


def _oddness(word: str) -> float:
    """How unlike a word of any language this is. 0 is a likely one."""
    oddness = 0.0
    scripts = {unicodedata.name(char, "?").split()[0] for char in word if char.isalpha()}
    if "LATIN" in scripts and "CYRILLIC" in scripts:
        oddness += 2
    for index, char in enumerate(word):
        if char.isascii():
            continue
        before, after = word[index - 1 : index], word[index + 1 : index + 2]
        if "CJK" in scripts:
            # The first level of GB 2312 holds the common characters.
            oddness += 0 if b"\xa1" <= char.encode("gb2312", "ignore") < b"\xd8" else 0.7
            oddness += 0.7 * any(each.islower() for each in before + after)
        elif not char.isalpha() or char in "ƒˆªºµ":
            oddness += char not in _USUAL_SIGNS
            oddness += char in "¡¿" and before.isdigit()  # Mac Roman's degree sign is ¡ to Windows
            # A dash can join two words, but an accent that is taken for one splits a word.
            oddness += 0.4 * (before.isalpha() and after.islower() and char not in "’\xa0\xad´")
            oddness += not after.isascii() and not after.isalpha() and "\xa0" not in char + after
        elif (before.islower() and char.isupper()) or (
            char.isupper() and before.isupper() and after.islower()
        ):
            oddness += 1
        elif "LATIN" in scripts and len(trio := before + char + after) == 3:
            oddness += not any(map(str.isascii, trio))
    if len(word) > 1 and "LATIN" in scripts and not re.search("[a-zA-Z0-9]", word):
        oddness += 1
    return oddness


def guess_notice(encoding: str, samples: list[str]) -> str:
    shown = ", ".join(map(quote, samples))
    return (
        f"The file does not say what its encoding is, so {ENCODINGS[encoding]} is a guess. Check "
        f"these names as they were read: {shown}. If they are wrong, choose the encoding, or save "
        "the file as “CSV UTF-8”."
    )
