"""Turn a file's bytes into text, whatever saved it."""

import codecs
import re
from contextlib import suppress

from charset_normalizer import from_bytes

from jsp.model.errors import InputError
from jsp.readers.vocabulary import count_headings

# UTF-32's marks begin with UTF-16's, so they come first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LATIN = ("cp1252", "cp1254", "cp1250", "cp850", "mac_roman")
_OTHER = ("gb18030", "cp950", "cp932", "cp1251", "cp1253")
# The codes of punctuation and everyday characters. Nearly any bytes are some rare character in both pages.
_EVERYDAY = {
    "gb18030": re.compile(rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]"),
    "cp950": re.compile(rb"[\xa1\xa4-\xc6].", re.DOTALL),
}
_SAMPLE_BYTES = 20_000
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]")
# What a word looks like in the wrong Latin code page: Icelandic letters, signs among letters, inner capitals.
_UNLIKELY = re.compile(r"[ðýþÐÝÞ]|[a-z][À-Þ]|[a-zA-Z][^\x00-\x7fÀ-ÖØ-öø-ž’–—\xa0°·][a-zA-Z]|[¹³¿Ÿ][a-z]")


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """The text of a file, and its encoding. A byte-order mark outranks `encoding`."""
    marked = next((codec for mark, codec in _MARKS.items() if data.startswith(mark)), None)
    encoding = marked or encoding or _detect(data, name)
    try:
        text = data.decode(encoding)
        text.encode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}, line {line}: this is not {encoding} text. Save it as UTF-8.") from None
    except (LookupError, ValueError):
        raise InputError(f"{name} can't be read in the encoding “{encoding}”. Try utf-8 or cp1252.") from None
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"{name} is neither text nor a workbook: line {line} has a control character.")
    return text, encoding


def _detect(data: bytes, name: str) -> str:
    head = data[:_SAMPLE_BYTES].rstrip(b"\x00")
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if even + odd > len(head) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    else:
        return "utf-8"
    encoding = _code_page(data)
    if encoding is None or (encoding in _LATIN and _UTF8_LETTER.search(data)):
        raise InputError(f"{name} is in no one encoding: line {line} is not UTF-8. Save it as UTF-8 or xlsx.")
    return encoding


def _code_page(data: bytes) -> str | None:
    """Known headings tell best. Statistics come last, since a shop's few short names mislead them."""
    sample = b"\n".join([line[:2000] for line in data.splitlines() if not line.isascii()][:200])
    texts = {}
    for encoding in _LATIN + _OTHER:
        with suppress(UnicodeDecodeError):
            data.decode(encoding)
            texts[encoding] = sample.decode(encoding, errors="ignore")
    known = {page: count_headings(re.split(r"[,;\t|\n]", text[:2000])) for page, text in texts.items()}
    best = [page for page in texts if known[page] == max(known.values())]
    latin = [page for page in best if page in _LATIN]
    others = [page for page in best if page in _OTHER]
    # Accented letters stand among plain ones; other scripts come in runs.
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}|(?<![a-zA-Z])[\x80-\xff]{2}(?![a-zA-Z])", sample)))
    if others and (not latin or in_runs > sum(byte > 127 for byte in sample) / 3):
        chinese = {page: _everyday_share(texts[page], page) for page in others if page in _EVERYDAY}
        if max(chinese.values(), default=0) > 0.7:
            return max(chinese, key=chinese.__getitem__)
        match = from_bytes(sample[:_SAMPLE_BYTES], cp_isolation=others).best()
        return match.encoding if match else others[0]
    return min(latin, key=lambda page: len(_UNLIKELY.findall(texts[page])), default=None)


def _everyday_share(text: str, page: str) -> float:
    codes = [
        character.encode(page, "replace") for character in text[:_SAMPLE_BYTES] if not character.isascii()
    ]
    return sum(_EVERYDAY[page].fullmatch(code) is not None for code in codes) / max(len(codes), 1)
