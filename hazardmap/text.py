"""Messages in both languages, and names compared as people type them."""

from __future__ import annotations

import locale
import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

LANGUAGES = ("es", "en")
_REWORD: ContextVar[Callable[[str, str], str] | None] = ContextVar("reword", default=None)


@dataclass(frozen=True, slots=True)
class Text:
    """One message in English and Spanish. `str()` gives it in the language of the locale."""

    en: str
    es: str

    def say(self, lang: str | None = None) -> str:
        lang = lang or default_language()
        words, reword = self.es if lang == "es" else self.en, _REWORD.get()
        return reword(words, lang) if reword else words

    def __str__(self) -> str:
        return self.say()

    def __add__(self, other: Text) -> Text:
        return Text(f"{self.en} {other.en}", f"{self.es} {other.es}")


@contextmanager
def rewording(reword: Callable[[str, str], str]) -> Iterator[None]:
    """Within the block, and in this thread only, every `Text` is said through `reword(words, lang)`."""
    token = _REWORD.set(reword)
    try:
        yield
    finally:
        _REWORD.reset(token)


def verbatim(words: str) -> Text:
    """A name or formula that reads the same in both languages."""
    return Text(words, words)


def joined(texts: Iterable[Text], separator: str = ", ") -> Text:
    """Several texts as one, in both languages."""
    parts = list(texts)
    return Text(separator.join(part.en for part in parts), separator.join(part.es for part in parts))


def locale_name() -> str:
    """The user's locale, such as `es_AR`; empty when there is none."""
    for variable in ("LC_ALL", "LC_MESSAGES", "LANG"):
        if os.environ.get(variable):
            return os.environ[variable]
    try:
        return locale.getlocale()[0] or ""
    except ValueError:
        return ""


def default_language() -> str:
    """`es` or `en`, by HAZARDMAP_LANG or else by the locale."""
    name = os.environ.get("HAZARDMAP_LANG") or os.environ.get("LANGUAGE") or locale_name()
    return "es" if name.lower().startswith(("es", "spanish")) else "en"


_MARKS = re.compile("[\u0300-\u036f]")
_SEPARATORS = re.compile(r"[\W_]+")


def fold(name: str) -> str:
    """Lower case, without accents or punctuation: `POTOSÍ,` and `potosi` fold alike."""
    bare = name if name.isascii() else _MARKS.sub("", unicodedata.normalize("NFKD", name))
    return _SEPARATORS.sub(" ", bare.casefold()).strip()


def slug(name: str) -> str:
    """A name that is safe in a file name, an address and an HTTP header."""
    return re.sub(r"[^a-z0-9]+", "-", fold(name))[:60].strip("-")


_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def one_line(words: object) -> str:
    """A user's text without line breaks or the control characters that terminals and XML act on."""
    return _CONTROLS.sub(" ", str(words))


def quoted(words: object) -> str:
    """A user's input, short enough to echo in a message."""
    line = one_line(words)
    return f"“{line[:60]}…”" if len(line) > 60 else f"“{line}”"


def listed(items: Iterable[object], most: int = 40) -> str:
    """The first items, joined by commas, for a message."""
    names = [one_line(item)[:80] for item in items]
    return ", ".join(names[:most]) + (", …" if len(names) > most else "")
