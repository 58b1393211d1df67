"""How people write the names of places: abbreviations, short forms, and the words for administrative levels."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from hazardmap.text import fold


def _by_word(table: dict[str, str]) -> dict[str, str]:
    """Turn `{meaning: "one, other"}` into `{one: meaning, other: meaning}`."""
    return {word: meaning for meaning, words in table.items() for word in words.split(", ")}


# From the largest to the smallest, as far as the countries agree.
LEVELS = ("country", "region", "province", "department", "municipality", "canton", "district")
TOWN = "town"
_LEVEL_WORDS = _by_word(
    {
        "country": "pais, country, nacion",
        "region": "region",
        "province": "provincia, province, prov, pcia, provin, jurisdiccion, state, admin1, adm1",
        "department": "departamento, department, depto, dpto, dto, dep, dept, depart, partido, pdo, comuna",
        "municipality": "municipio, municipality, municipalidad, mun, muni, mpio, alcaldia",
        "canton": "canton, cant",
        "district": "distrito, district, dist",
    }
)
_KIND_WORDS = _LEVEL_WORDS | dict.fromkeys(("ciudad", "cdad", "city", "localidad", "pueblo", "town"), TOWN)
_KIND_WORD = "|".join(_KIND_WORDS)
_KIND_BEFORE = rf"(?:la |el )?(?P<kind>{_KIND_WORD})(?: de| del| of)? (?P<name>.+)"
_KIND_AFTER = rf"(?P<name>.+) (?P<kind>{_KIND_WORD})"
# For each level, the depth at which a country has it, then the depths for which people also use the word.
_DEPTHS: dict[str, dict[str, tuple[int | None, ...]]] = {
    "AR": {"province": (1,), "department": (2, 1), "municipality": (2,), "district": (None, 2)},
    "BO": {"department": (1,), "province": (2, 1), "municipality": (3,)},
    "CR": {"province": (1,), "canton": (2,), "district": (3,), "municipality": (2, 3), "department": (None, 1, 2)},
    "SV": {"department": (1,), "municipality": (2,), "district": (2,), "province": (None, 1)},
}

# The stored names are keyed with these few. The longer list below applies only when a name is not found as written.
_USUAL_ABBREVIATIONS = _by_word(
    {"general": "gral", "santa": "sta", "santo": "sto", "coronel": "cnel", "puerto": "pto", "presidente": "pdte"}
)
_SAME_WORDS = _by_word(
    {
        "san": "sn",
        "general": "grl, gal",
        "gobernador": "gob, gdor",
        "teniente": "tte",
        "comandante": "cmte, cte",
        "almirante": "alte, alm",
        "libertador": "lib, ldor",
        "doctor": "dr",
        "ingeniero": "ing",
        "presidente": "pte, pres",
        "mariscal": "mcal",
        "colonia": "col, cnia",
        "estacion": "est",
        "villa": "va, vla, v",
        "nueva": "nva",
        "nuevo": "nvo",
        "santiago": "sgo, stgo",
        "francisco": "fco",
        "ciudad": "cdad, cd",
        "sur": "sud",
        "norte": "nor",
        "1": "primero, 1o, 1ro",
        "2": "dos",
        "3": "tres",
        "9": "nueve",
        "12": "doce",
        "25": "veinticinco",
        "28": "veintiocho",
    }
)
_SMALL_WORDS = frozenset(("el", "la", "los", "las", "de", "del"))
_SHORT_FORMS = {
    "ciudad autonoma de buenos aires": "caba, c a b a, capital federal, cap fed, cap federal, ciudad de buenos aires, "
    "ciudad de bs as, ciudad autonoma de bs as",
    "buenos aires": "bs as, bsas, bs aires, pba, gba, gran buenos aires",
    "mendoza": "mza, mdz, gran mendoza",
    "cordoba": "cba",
    "corrientes": "ctes",
    "catamarca": "cat, ctca",
    "entre rios": "er, e rios",
    "la rioja": "lr",
    "misiones": "mnes",
    "neuquen": "nqn",
    "rio negro": "rn, r negro",
    "san juan": "sj, s j",
    "san luis": "sl, s l",
    "santa fe": "sf, sfe",
    "santiago del estero": "sde, sgo, stgo",
    "tucuman": "tuc",
    "tierra del fuego": "tdf, t del fuego, tierra del fuego antartida e islas del atlantico sur",
    "mar del plata": "mdp, mdq, mardel",
    "san miguel de tucuman": "smt, s m de tucuman, sm de tucuman",
    "san salvador de jujuy": "s s de jujuy, ss de jujuy",
    "cochabamba": "cbba, cbb, cocha, cba",
    "santa cruz": "scz, sc",
    "la paz": "lpz, lp",
    "la pampa": "lp",
    "chuquisaca": "chq",
    "potosi": "ptsi, pts",
    "tarija": "tja",
    "san jose": "sj, s j, sjo, chepe",
    "guanacaste": "gte",
    "perez zeledon": "pz",
    "san salvador": "ss, s s, sivar",
    "argentina": "arg, republica argentina, rep argentina",
    "bolivia": "bol, estado plurinacional de bolivia",
    "costa rica": "cri, crc, c r, republica de costa rica",
    "el salvador": "slv, esa, republica de el salvador",
}
_LEADING_CODE = r"^[a-z]?[0-9]+(?:[a-z]{3})? (?!de )"  # a postal or census code
_SOUNDS = [
    ("c(?=[ei])|z", "s"),
    ("qu|k|c(?!h)", "k"),
    ("g(?=[ei])", "j"),
    ("(?<!c)h", ""),
    ("ll|y", "i"),
    ("v", "b"),
    ("n(?=[bp])", "m"),
    (" ", ""),
    (r"([a-z])\1", r"\1"),
]


def name_key(name: str) -> str:
    """A name as it is compared: folded, with the usual abbreviations spelt out."""
    return " ".join(_USUAL_ABBREVIATIONS.get(word, word) for word in fold(name).split())


@lru_cache(maxsize=100_000)
def loose_key(name: str) -> str:
    """A key that also ignores articles and how numbers and titles are written: `25 de Mayo` is `Veinticinco Mayo`."""
    words = [_SAME_WORDS.get(word, word) for word in name_key(name).split()]
    return " ".join([word for word in words if word not in _SMALL_WORDS] or words)


def unit_keys(name: str) -> set[str]:
    """The loose keys of a unit. Where our boundaries join two units as `A / B`, it answers to both."""
    return {loose_key(part) for part in (name, *name.split(" / "))}


@lru_cache(maxsize=100_000)
def sound_key(key: str) -> str:
    """The same for names that sound alike in Spanish, such as `mendosa` and `mendoza`."""
    for written, sound in _SOUNDS:
        key = re.sub(written, sound, key)
    return key


def one_letter_apart(first: str, second: str) -> bool:
    """Whether one slip of the keyboard turns one long name into the other."""
    if min(len(first), len(second)) < 6 or abs(len(first) - len(second)) > 1 or re.search("[0-9]", first + second):
        return False
    same = next((at for at, pair in enumerate(zip(first, second, strict=False)) if pair[0] != pair[1]), len(first))
    first, second = first[same:], second[same:]
    swapped = first[:2] == second[1::-1] and first[2:] == second[2:]
    return swapped or first[1:] in (second, second[1:]) or first == second[1:]


def level_of(heading: str) -> str | None:
    """The administrative level that a column's heading names, such as `province` for `Nombre de la provincia`."""
    words = fold(heading).split()
    if {"id", "cod", "codigo", "code", "cue"} & set(words):
        return None
    return next((_LEVEL_WORDS[word] for word in words if word in _LEVEL_WORDS), None)


def level_cost(level: str, country: str, depth: int) -> int | None:
    """How well a level's word fits a unit at a depth: 0 if it is the right word, 1 if it is a loose one, else None."""
    if not level or level == TOWN:
        return 0
    if level == "country" or depth == 0:
        return 0 if level == "country" and depth == 0 else None
    if country not in _DEPTHS:
        return 0
    depths = _DEPTHS[country].get(level, (None, 1) if level == "region" else ())
    return min(depths.index(depth), 1) if depth in depths else None


def depth_of(level: str, country: str) -> int | None:
    """The depth of a level in a country; None if we hold no units of that level there."""
    return 0 if level == "country" else _DEPTHS.get(country, {}).get(level, (None,))[0]


def split_kind(key: str) -> tuple[str, str] | None:
    """The level and the bare name in `provincia de salta` or `salta province`."""
    if _KIND_WORDS.keys().isdisjoint(key.split()):
        return None
    match = re.fullmatch(_KIND_BEFORE, key) or re.fullmatch(_KIND_AFTER, key)
    return (_KIND_WORDS[match["kind"]], match["name"]) if match else None


def written_out(key: str) -> list[str]:
    """The names that a short form may stand for."""
    names = [name for name, forms in _SHORT_FORMS.items() if f", {key}, " in f", {forms}, "]
    if not names and key.startswith("s "):
        names = [saint + key[1:] for saint in ("san", "santa", "santo")]
    uncoded = re.sub(_LEADING_CODE, "", key)
    return names if uncoded == key else [*names, uncoded]


@dataclass(frozen=True)
class UnitName:
    """The name of a unit that a place is said to lie in. `level` is one of `LEVELS`, or empty if it is not known."""

    text: str
    level: str = ""

    @cached_property
    def forms(self) -> dict[str, str]:
        """Each loose key that it may mean, with the level that goes with it."""
        key = name_key(self.text)
        readings = [(self.level, key)]
        if kind := split_kind(key):
            readings.insert(0, (self.level or kind[0], kind[1]))
        return {loose_key(form): level for level, name in readings for form in (name, *written_out(name))}
