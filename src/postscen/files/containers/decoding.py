"""From bytes to text, in the encodings that spreadsheets save."""

import codecs
import re
import zipfile
from contextlib import suppress

from postscen.model.errors import Fault, ScenarioError, refusal

ENCODINGS = ("utf-8", "utf-16", "windows-1251", "windows-1252", "windows-1254")
_LETTERS = re.compile("[А-яЁёІіЇїЄєҐґЎўÀ-ž]+")
_UTF8_NAME = 0x800
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(name: str, content: bytes, chosen: str | None = None) -> tuple[str, str, bool]:
    """The text, its encoding, and whether that was a guess. A mark or valid UTF-8 settles it."""
    encoding = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    start = content[:2000]
    if not encoding and start.count(0) > len(start) / 8:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    guessed = False
    if not encoding:
        try:
            content.decode("utf-8")
            encoding = "utf-8"
        except UnicodeDecodeError as error:
            cut_off = error.reason == "unexpected end of data" and len(content) - error.start > 1
            mostly_utf8 = _mostly_utf8(content)
            encoding = chosen or ("utf-8" if cut_off or mostly_utf8 else _code_page(content))
            guessed = not chosen
    try:
        text = content.decode(encoding).lstrip("\ufeff").rstrip("\x1a")
    except LookupError as error:
        message = f'the encoding "{encoding}" is not known. Use one of {", ".join(ENCODINGS)}.'
        raise refusal(name, message) from error
    except UnicodeDecodeError as error:
        message = f"this is not whole {encoding} text. Save it again as CSV UTF-8 or as .xlsx."
        row = content[: error.start].count(b"\n") + 1
        raise ScenarioError([Fault(name, message, row)]) from error
    if guessed and encoding != "utf-8" and _looks_garbled(text[:1_000_000]):
        message = "the text is in a code page that is not recognised. Save it as CSV UTF-8"
        raise refusal(name, f"{message} or as .xlsx (--encoding).")
    if _looks_binary(text[:100_000]):
        raise refusal(name, "this is not a table. Use CSV, .xlsx, .xls, .ods or a zip of them.")
    return text, encoding, guessed


def _looks_binary(text: str) -> bool:
    """A name may hold a stray control character. In packed data, one byte in thirty is one."""
    controls = len(re.findall(r"[\x00-\x08]", text))
    return controls > len(text) * (0.02 if len(text) > 2000 else 0.1)


def member_name(member: zipfile.ZipInfo) -> str:
    """Windows packs names in its DOS code page, which Python takes to be the American one."""
    if member.flag_bits & _UTF8_NAME or member.filename.isascii():
        return member.filename
    stored = member.filename.encode("cp437")
    with suppress(UnicodeDecodeError):
        return stored.decode("utf-8")
    is_cyrillic = re.search(rb"(?<![A-Za-z])[\x80-\xaf\xe0-\xf1]{3}", stored)
    return stored.decode("cp866" if is_cyrillic else "cp850")


def _looks_garbled(text: str) -> bool:
    """Read in the wrong code page, words get stray symbols and capitals in their middles."""
    words = re.findall(r"[^\x00-\x7f\xa0–—«»№]{2,}", text)
    plain = [w for w in words if _LETTERS.fullmatch(w) and (w.isupper() or w[1:].islower())]
    return len(plain) < 0.6 * len(words)


def _mostly_utf8(content: bytes) -> bool:
    text = content[:1_000_000].decode("utf-8", "replace")
    return len(re.findall(r"[^\x00-\x7f\ufffd]", text)) > 3 * text.count("\ufffd")


def _code_page(content: bytes) -> str:
    """Cyrillic words are wholly above ASCII; Western and Turkish words only have accents there.

    Statistical detectors are unreliable on a table with a handful of names, hence these rules.
    """
    words = re.findall(rb"[A-Za-z\xc0-\xff]*[\xc0-\xff][A-Za-z\xc0-\xff]*", content[:1_000_000])
    cyrillic = sum(not re.search(rb"[A-Za-z]", word) for word in words)
    if cyrillic > len(words) / 2 or (not words and re.search(rb"[\x88\xb9]", content)):
        return "windows-1251"
    turkish = len(re.findall(rb"[\xd0\xdd\xde\xf0\xfd\xfe]", content))  # Ğ İ Ş ğ ı ş
    icelandic = len(re.findall(rb"[\xe1\xed\xf3\xfa\xe6]", content))  # á í ó ú æ
    return "windows-1254" if turkish > icelandic else "windows-1252"
