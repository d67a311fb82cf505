"""The words for each idea, in every language that has a file in `languages`."""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path

_WITHOUT_STROKE = str.maketrans("łŁøØ", "lLoO")


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    parts = unicodedata.normalize("NFKD", text.translate(_WITHOUT_STROKE))
    return "".join(part for part in parts if not unicodedata.combining(part))


@cache
def _lexicon() -> dict[str, dict[str, list[str]]]:
    sections: dict[str, dict[str, list[str]]] = {}
    for file in sorted((Path(__file__).parent / "languages").glob("*.toml")):
        for section, ideas in tomllib.loads(file.read_text("utf-8")).items():
            for idea, words in ideas.items():
                known = sections.setdefault(section, {}).setdefault(idea, [])
                known += [word.strip() for word in without_accents(words.casefold()).split(",")]
    return sections


def ideas_in(section: str) -> list[str]:
    return list(_lexicon()[section])


def words_for(*ideas: str) -> list[str]:
    """Each idea is named as "section.idea". The words are in lower case, without accents."""
    paths = (idea.split(".") for idea in ideas)
    return list(dict.fromkeys(word for section, idea in paths for word in _lexicon()[section][idea]))


@cache
def any_word(*ideas: str) -> str:
    """A regular expression for any of these ideas' words, the longest first."""
    words = sorted(words_for(*ideas), key=len, reverse=True)
    return "(?:" + "|".join(re.escape(word).replace(r"\*", r"[a-z]*") for word in words) + ")"


@cache
def finder(*ideas: str) -> re.Pattern[str]:
    """Finds these ideas as whole words, in text that is in lower case and without accents."""
    return re.compile(rf"(?<![a-z]){any_word(*ideas)}(?![a-z])")
