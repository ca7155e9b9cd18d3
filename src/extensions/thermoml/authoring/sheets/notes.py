"""Footnotes that state uncertainties: "Standard uncertainties are u(T) = 0.01 K and ..."."""

from __future__ import annotations

import re

from .....runtime.problems import warn
from .cells import Cell, Constant
from .conditions import VALUE, is_unit, with_unit

_LONGEST = 2000
_SYMBOL = r"[uU](?:[_,]?(?:rel|[cr])){0,2} ?\((?:[^()]|\([^()]*\))+\)(?: ?/ ?[^=,;]+?)?"
_STATEMENT = re.compile(
    rf"(?<![^\W\d_])(?P<symbols>(?:{_SYMBOL} ?[=≈] ?)+)(?:± ?)?(?P<value>{VALUE}) ?"
    r"(?P<unit>.*?)(?= ?(?:$|[,;]|\b(?:and|with|at|respectively)\b|\( ?\)|\b[uU][cr,_]* ?\())"
)
_FACTOR = re.compile(r"(?:\bk|coverage factor(?: of| is)?) ?[=≈]? ?([0-9](?:[.,][0-9]+)?)(?![0-9])")
_SHARE = r"(0[.,][5-9][0-9]*|[5-9][0-9](?:[.,][0-9]+)? ?%)"
_CONFIDENCE = r"(?:level of confidence|confidence(?: level| interval)?)"
_LEVEL = re.compile(rf"{_SHARE} {_CONFIDENCE}|{_CONFIDENCE}(?: of| is)? ?[=≈:]? ?{_SHARE}", re.I)
_SENTENCE_END = re.compile(r"\.(?: (?=[A-Z]|u[cr]?\()|$)")
# Any other word may narrow the statement, as "for" and "below" do.
_HARMLESS = re.compile(
    r"[a-d]?(?:standard|relative|combined|expanded|the)|uncertaint(?:y|ies)|u[,_cr]*|[a-d]"
    r"|an|and|are|is|were|was|with|at|of|as|to|be|follows?|respectively|notes?|estimated"
    r"|experimental|measurements?|corresponding|approximately|coverage|factor"
)


def read_note(note: Cell) -> tuple[list[Constant], dict[str, Cell]]:
    """The uncertainties, and by key their coverage.

    A sentence that says more than that is left out whole, with a warning.
    """
    constants: list[Constant] = []
    coverage: dict[str, Cell] = {}
    sentences = _SENTENCE_END.split(note.text) if len(note.text) <= _LONGEST else [note.text]
    for sentence in filter(None, sentences):
        if not _take(note.with_text(sentence), constants, coverage):
            advice = "; give each uncertainty a row, such as u(T)/K,0.01"
            hint = advice if re.search(r"(?i)uncertaint|\bu[cr]?\(|±", sentence) else ""
            warn(f"{note.place}: the note {sentence[:80]!r} is left out{hint}")
    return constants, coverage


def split_coverage(cell: Cell) -> tuple[str, dict[str, Cell]]:
    """The text that is left, and by key the coverage factor and the level of confidence."""
    text, coverage = cell.text, {}
    for key, pattern in (("level of confidence", _LEVEL), ("coverage factor", _FACTOR)):
        if match := pattern.search(text):
            number = next(filter(None, match.groups())).replace(",", ".")
            coverage[key] = Cell(number, cell.place, is_stored_number=True)
            text = text.replace(match[0], "")
    return re.sub(r"\((?:[ ,;]|with|at|an?|the)*\)", "()", text), coverage


def _take(sentence: Cell, constants: list[Constant], coverage: dict[str, Cell]) -> bool:
    if len(sentence.text) > _LONGEST:
        return False
    text, stated_coverage = split_coverage(sentence)
    statements = list(_STATEMENT.finditer(text))
    words = re.findall(r"[^\W_]+|[<>≤≥=%]", _STATEMENT.sub(" ", text).casefold())
    words = [word for word in words if word.strip("ᵃᵇᶜᵈ")]
    if not all(_HARMLESS.fullmatch(word.lstrip("ᵃᵇᶜᵈ")) for word in words):
        return False
    if not all(is_unit(each["unit"]) for each in statements):
        return False
    stated = [
        (symbol.strip(), each)
        for each in statements
        for symbol in re.split("[=≈]", each["symbols"])[:-1]
    ]
    headings = [with_unit(symbol, each["unit"]) for symbol, each in stated]
    if not (stated or stated_coverage) or not _fits_the_words(headings, " ".join(words)):
        return False
    if any(coverage.get(key, cell).text != cell.text for key, cell in stated_coverage.items()):
        return False
    coverage.update(stated_coverage)
    for heading, (symbol, each) in zip(headings, stated, strict=True):
        constants.append(Constant(heading, Cell(each["value"], f"{sentence.place}, {symbol}")))
    return True


def _fits_the_words(headings: list[str], words: str) -> bool:
    """Whether the symbols are of the kinds that the sentence names."""
    symbols = {"expanded": "^U", "standard": "^u", "relative": r"^[^(]*r|%"}
    return not headings or all(
        any(re.search(symbol, heading) for heading in headings)
        for word, symbol in symbols.items()
        if word in words
    )
