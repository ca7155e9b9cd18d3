"""What a chemical name says about a compound, and what it leaves open."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import combinations

_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "ω": "omega"}
_SPELLING = str.maketrans(
    {**_GREEK, "−": "-", "–": "-", "′": "'", "[": "(", "]": ")", "{": "(", "}": ")"}
)
_GREEK_WORD = re.compile(rf"\.({'|'.join(_GREEK.values())})\.")
_RACEMIC = re.compile(
    r"\(\.?(?:\+[/,]?-|±|dl|(?:\d*(?:rs|sr),? ?)+)\.?\)-?|(?<![a-z])(?:d[,/]?l|rac)-"
    r"|racem(?:ic|ate)|, (?:dl|rac)$"
)
_RELATIVE = re.compile(r"[rs]\*|(?<![a-z])rel-")
_MADE_ABSOLUTE = re.compile(r"(?:\(|^|, )\d*[a-z]?[rs]-\(")
"""CAS writes (2R,3R) as [R-(R*,R*)]."""
_STEREO = re.compile(
    r"\((?:(?:\d+[a-z]?'?)?[rsez]\*?,? ?)+\)|\([+-]\)"
    r"|(?<![a-z])(?:cis|trans|meso|endo|exo|erythro|threo|[dl])(?=[-(,]|$)"
)
_NOTATIONS = tuple(
    re.compile(pattern)
    for pattern in (
        r"(?<![a-z])[dl](?=[-(,]|$)",
        r"(?<=\()[+-](?=\))",
        r"(?<=[(,\d'])[rs](?=[,)])",
        r"(?<=[(,\d'])[ez](?=[,)])",
        r"(?<![a-z])(?:cis|trans)(?=[-(,]|$)",
        r"(?<![a-z])(?:endo|exo)(?=[-(,]|$)",
        r"(?<![a-z])(?:meso|erythro|threo)(?=[-(,]|$)",
        r"(?<![a-z])(?:alpha|beta)(?=[-,])",
    )
)
"""The ways to state a configuration. Only two names that use the same one can be compared."""
_ISOTOPE = re.compile(
    r"deuter|triti(?:um|o|ated)|heavy water|-d\d*(?:$|[-) ])|\((?:[\d,]+-)?\d{1,2}[a-z]\d*\)"
)
_LOCANT = re.compile(r"\d+'*|(?<![a-z])(?:[ompn]|ortho|meta|para|alpha|beta|gamma)(?=[-,])")
_NO_SINGLE_COMPOUND = re.compile(
    r"poly|oligo|mixture|mixed|isomer|\bpeg\b|oxybis-$|(?:ane|ene|ol)s$", re.IGNORECASE
)
_SYSTEMATIC_PARTS = """
    meth eth prop but pent hex hept oct non dec undec dodec icos eicos cos hen do
    mono di tri tetr tetra penta hexa hepta octa nona deca buta propa bis tris bi per
    an ane en ene yn yne yl ylidene ol al one on oic acid oate ate ide ium ic e o a
    iso sec tert neo cyclo spiro hydro hydroxy oxy oxo oxa aza thia thio thiol epoxy
    fluoro chloro bromo iodo nitro cyano amino amine amide nitrile carboxyl carbonate
    fluoride chloride bromide iodide oxide ether ester alcohol glycol ketone aldehyde
    form acet propion butyr vinyl allyl phen benz benzene naphthalene decalin indene
    furan pyran oxirane dioxol diox piperid piperaz pyrrolid morphol ine
    phthal tere trimellit adip sebac valer
""".split()  # noqa: SIM905 -- one word a line would fill two pages
_NORMAL_CHAIN = re.compile(r"(?:di|tri)?(?:prop|but|pent|hex|hept|oct|non|dec|dodec)yl ")


def spelt(name: str) -> str:
    """One spelling for comparing. Spaces count: phenyl acetate is no phenylacetate."""
    plain = unicodedata.normalize("NFKC", name).casefold().translate(_SPELLING)
    return " ".join(_GREEK_WORD.sub(r"\1", plain).split())


@lru_cache(maxsize=1 << 15)
def spellings(names: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(spelt, names))


def descriptors(name: str) -> set[str]:
    """Those of stereochemistry; the sign of rotation only if it stands alone."""
    marks = set(_STEREO.findall(_RACEMIC.sub("", spelt(name))))
    return marks - {"(+)", "(-)"} or marks


def is_racemic(name: str) -> bool:
    """A relative configuration, as in (R*,R*)-tartaric acid, counts: it is no one enantiomer."""
    name = spelt(name)
    is_relative = _RELATIVE.search(name) and not _MADE_ABSOLUTE.search(name)
    return bool(_RACEMIC.search(name) or is_relative)


def differ_in_stereochemistry(one: str, other: str) -> bool:
    """Whether two names of one structure contradict each other, or only one states a form.

    >>> differ_in_stereochemistry("DL-menthol", "L-menthol")
    True
    >>> differ_in_stereochemistry("L-alanine", "(S)-2-aminopropanoic acid")
    False
    """
    if is_racemic(one) != is_racemic(other) or bool(descriptors(one)) != bool(descriptors(other)):
        return True
    return contradict(one, other)


def contradict(one: str, other: str) -> bool:
    """Whether two names of one structure state other configurations, such as D and L."""
    stated = ((each.findall(spelt(one)), each.findall(spelt(other))) for each in _NOTATIONS)
    # Locants may be counted from either end, so the order says nothing.
    return any(ours and theirs and sorted(ours) != sorted(theirs) for ours, theirs in stated)


def pooled_stereoisomers(compounds: Iterable[tuple[str, str | None]]) -> Iterator[str]:
    """A warning for each InChIKey whose names differ so. Each compound is a name and its key."""
    names_by_key: defaultdict[str | None, set[str]] = defaultdict(set)
    for name, key in compounds:
        names_by_key[key].add(name)
    for key, names in names_by_key.items():
        if key and any(differ_in_stereochemistry(*pair) for pair in combinations(names, 2)):
            yield (
                f"{' and '.join(map(repr, sorted(names)))} are taken as one compound, since they"
                f" share the InChIKey {key}, but their names differ in stereochemistry;"
                " to keep them apart, give --compound one of the names"
            )


def is_systematic(name: str) -> bool:
    """Whether a name is made only of parts that say nothing of a configuration.

    >>> is_systematic("2,3-butanediol"), is_systematic("xylitol")
    (True, False)
    """
    letters = re.sub("[^a-z]", "", _LOCANT.sub("", _RACEMIC.sub("", spelt(name))))
    reached = {0}
    for start in range(len(letters)):
        if start in reached:
            parts = (part for part in _SYSTEMATIC_PARTS if letters.startswith(part, start))
            reached.update(start + len(part) for part in parts)
    return len(letters) in reached


def names_a_hand(name: str) -> bool:
    """As the names of drugs do: levodopa, dexibuprofen, esomeprazole."""
    return spelt(name).startswith(("lev", "dex", "es"))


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
