"""What a chemical name says about a compound, and what it leaves open."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "ω": "omega"}
_SPELLING = str.maketrans(
    {**_GREEK, "−": "-", "–": "-", "′": "'", "[": "(", "]": ")", "{": "(", "}": ")"}
)
_GREEK_WORD = re.compile(rf"\.({'|'.join(_GREEK.values())})\.")
_RACEMIC = re.compile(r"\(\.?(?:\+/?-|±|rs)\.?\)-?|(?<![a-z])(?:d,?l|rac)-")
_STEREO = re.compile(
    r"\((?:(?:\d+[a-z]?'?)?[rsez]\*?,? ?)+\)|\([+-]\)"
    r"|(?<![a-z])(?:cis|trans|meso|endo|exo|erythro|threo|[dl])(?=[-(,]|$)"
)
_ISOTOPE = re.compile(
    r"deuter|triti(?:um|o|ated)|heavy water|-d\d*(?:$|[-) ])|\((?:[\d,]+-)?\d{1,2}[a-z]\d*\)"
)
_LOCANT = re.compile(r"\d+'*|(?<![a-z])(?:[ompn]|ortho|meta|para|alpha|beta|gamma)(?=[-,])")
_NO_SINGLE_COMPOUND = re.compile(
    r"poly|oligo|mixture|mixed|isomer|\bpeg\b|oxybis-$|(?:ane|ene|ol)s$", re.IGNORECASE
)
_NORMAL_CHAIN = re.compile(r"(?:di|tri)?(?:prop|but|pent|hex|hept|oct|non|dec|dodec)yl ")


def spelt(name: str) -> str:
    """One spelling for comparing. Spaces count: phenyl acetate is no phenylacetate."""
    plain = unicodedata.normalize("NFKC", name).casefold().translate(_SPELLING)
    return " ".join(_GREEK_WORD.sub(r"\1", plain).split())


@lru_cache(maxsize=4096)
def spellings(names: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(spelt, names))


def descriptors(name: str) -> set[str]:
    """Those of stereochemistry; the sign of rotation only if it stands alone."""
    marks = set(_STEREO.findall(_RACEMIC.sub("", spelt(name))))
    return marks - {"(+)", "(-)"} or marks


def is_racemic(name: str) -> bool:
    return bool(_RACEMIC.search(spelt(name)))


def names_isotopes(name: str) -> bool:
    return bool(_ISOTOPE.search(spelt(name)))


def is_one_compound(name: str) -> bool:
    """Not so for a polymer, or a mixture such as "hexanes"."""
    return not _NO_SINGLE_COMPOUND.search(name)


def has_positions(name: str) -> bool:
    """By a locant, or as "butyl" implies the straight chain."""
    return bool(_LOCANT.search(spelt(name)) or _NORMAL_CHAIN.match(spelt(name)))


def without_locants(name: str) -> str:
    return re.sub(r"[-,()]", "", _LOCANT.sub("", spelt(name)))
