"""Look words up in `vocabulary.toml`, whatever their case, accents, spaces and punctuation."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LONGEST_WORD = 80


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """The words of a heading or name, in lower case and without accents."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:_LONGEST_WORD]).replace("#", " no ")
    letters = unicodedata.normalize("NFKD", spaced.casefold().replace("ı", "i"))
    return tuple(re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c))))


def fold(text: str) -> str:
    """The form in which words are compared."""
    return "".join(words_of(text))


@cache
def _document() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text(encoding="utf-8"))


@cache
def meanings(section: str) -> dict[str, dict[str, int]]:
    """For each folded word of a section, what it can mean, with its place in that meaning's list."""
    found: dict[str, dict[str, int]] = {}
    for meaning, lists in _document()[section].items():
        for listed in lists.values() if isinstance(lists, dict) else [lists]:
            for rank, word in enumerate(listed.split(",")):
                found.setdefault(fold(word), {}).setdefault(meaning, rank)
    return found


def meaning(section: str, text: str) -> str | None:
    """What `text` means in a section whose words have one meaning each."""
    return next(iter(meanings(section).get(fold(text), ())), None)


def split_brackets(text: str) -> tuple[str, str]:
    """A heading without what it has in brackets, and that."""
    plain = unicodedata.normalize("NFKC", text[:_LONGEST_WORD])
    return _BRACKETED.sub(" ", plain), " ".join(_BRACKETED.findall(plain))


def count_headings(cells: Iterable[object]) -> int:
    """How many different known headings are among `cells`."""
    texts = {fold(split_brackets(cell)[0]) for cell in cells if isinstance(cell, str)}
    return len(texts & meanings("columns").keys())
