"""Expressions in the style of Fortran, with the spellings of C and Python, as a tree.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = {"+" | "-"} primary [("**" | "^") signed]
primary = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
"""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from ....runtime.problems import quote
from ...equations.expression import MAX_DEPTH, Call, Expression, ExpressionError, Number, Symbol
from ...equations.functions import FUNCTIONS

MAX_LENGTH = 20_000
"""Characters of one expression. Real ones stay under 500."""

_TOKEN = re.compile(
    r"""(?P<number>(?:\d+\.?\d*|\.\d+)(?:[edq][+-]?\d+)?)(?P<suffix>_\w+|[fl]\b)?
    | (?P<name>(?:(?:math|np|numpy)\.|std::)?[a-z_]\w*)
    | (?P<operator>\*\*|[-+*/^(),=;])
    | [\s&]+""",
    re.ASCII | re.IGNORECASE | re.VERBOSE,
)
_DEFINED_NAME = re.compile(r"\s*[A-Za-z_]\w*\s*(?:\([\w\s,]*\)\s*)?=", re.ASCII)
_OPERATORS = ("add", "subtract", "multiply", "divide", "negate")
_ALIASES = {
    **{f"d{name}": name for name in FUNCTIONS},
    **{f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "tan2", "sinh", "cosh", "tanh")},
    **dict.fromkeys(("ln", "alog"), "log"),
    **dict.fromkeys(("amin1", "dmin1", "fmin", "minimum"), "min"),
    **dict.fromkeys(("amax1", "dmax1", "fmax", "maximum"), "max"),
    **dict.fromkeys(("amod", "fmod"), "mod"),
    **dict.fromkeys(("aint", "trunc"), "int"),
    "alog10": "log10",
    "anint": "nint",
    "ceil": "ceiling",
    "copysign": "sign",
    "fabs": "abs",
    "pow": "power",
    "tgamma": "gamma",
}
_LIBRARY = re.compile(r".*[.:]")
_LIBRARY_CONSTANTS = {"e": math.e, "pi": math.pi}
_CASTS = ("real", "dble", "float")


class Parsed(NamedTuple):
    tree: Expression
    whole_divisions: tuple[str, ...]
    """Each such as `1/2`, which the tree takes as 0.5 and Fortran and C would take as 0."""


class _Token(NamedTuple):
    kind: str
    text: str
    column: int


def parse(text: str) -> Parsed:
    """The tree of an expression, which may start with `k =` or `k(T) =` and end with `;`.

    >>> parse("DEXP(1.5D2)").tree
    Call(function='exp', arguments=(Number(value=150.0),))
    """
    if len(text) > MAX_LENGTH:
        raise ExpressionError(
            f"the expression is longer than the limit of {MAX_LENGTH:,} characters"
        )
    tokens = _tokens(text)
    if head := _DEFINED_NAME.match(text):
        tokens = [token for token in tokens if token.column > head.end()]
    if tokens and tokens[-1].text == ";":
        del tokens[-1]
    return _Parser([*tokens, _Token("end", "", len(text) + 1)]).whole()


def _tokens(text: str) -> list[_Token]:
    tokens: list[_Token] = []
    position = 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if match is None:
            raise ExpressionError(f"unexpected {quote(text[position])} at character {position + 1}")
        tokens += [
            _Token(kind, match[kind], position + 1)
            for kind in ("number", "name", "operator")
            if match[kind]
        ]
        position = match.end()
    return tokens


class _Parser:
    def __init__(self, tokens: list[_Token]) -> None:
        self._tokens = tokens
        self._position = 0
        self._depth = 0
        # The trees that Fortran takes for integers, kept so that their ids stay theirs.
        self._whole: dict[int, Number] = {}
        self._whole_divisions: list[str] = []

    def whole(self) -> Parsed:
        tree = self._sum()
        self._expect("")
        return Parsed(tree, tuple(self._whole_divisions))

    def _accept(self, *texts: str) -> str | None:
        text = self._tokens[self._position].text
        if text not in texts:
            return None
        self._position += 1
        return text

    def _expect(self, text: str) -> None:
        if self._accept(text) is None:
            raise self._unexpected(quote(text) if text else "an operator")

    def _unexpected(self, wanted: str) -> ExpressionError:
        token = self._tokens[self._position]
        seen = quote(token.text) if token.text else "the end"
        return ExpressionError(f"expected {wanted} at character {token.column}, not {seen}")

    def _sum(self) -> Expression:
        terms = [self._product()]
        while sign := self._accept("+", "-"):
            terms.append(self._product() if sign == "+" else _negated(self._product()))
        return terms[0] if len(terms) == 1 else Call("add", tuple(terms))

    def _product(self) -> Expression:
        factors = [self._signed()]
        while operator := self._accept("*", "/"):
            operand = self._signed()
            if operator == "/":
                self._note_whole_division(factors, operand)
                factors = [Call("divide", (_product_of(factors), operand))]
            else:
                factors.append(operand)
        return _product_of(factors)

    def _note_whole_division(self, factors: list[Expression], divisor: Expression) -> None:
        numbers = [self._whole.get(id(tree)) for tree in (*factors, divisor)]
        if all(numbers):
            *above, below = (number.value for number in numbers if number)
            if below and math.prod(above) % below:
                self._whole_divisions.append(f"{math.prod(above):g}/{below:g}")

    def _signed(self) -> Expression:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise ExpressionError(f"the formula is nested deeper than the limit of {MAX_DEPTH}")
        if sign := self._accept("+", "-"):
            tree = self._signed()
            if sign == "-" and id(tree) in self._whole:
                tree = self._integer(-self._whole[id(tree)].value)
            elif sign == "-":
                tree = _negated(tree)
        else:
            tree = self._primary()
            if self._accept("**", "^"):
                tree = Call("power", (tree, self._signed()))
        self._depth -= 1
        return tree

    def _primary(self) -> Expression:
        if self._accept("("):
            tree = self._sum()
            self._expect(")")
            return tree
        kind, text, _ = self._tokens[self._position]
        if kind not in ("number", "name"):
            raise self._unexpected("a number, a name or '('")
        self._position += 1
        if kind == "number":
            value = float(re.sub("[dDqQ]", "e", text))
            return self._integer(value) if text.isdigit() else Number(value)
        if self._accept("("):
            return self._call(text)
        # Unlike `e`, `np.e` cannot be a parameter.
        bare = _LIBRARY.sub("", text).lower()
        if _LIBRARY.match(text) and bare in _LIBRARY_CONSTANTS:
            return Number(_LIBRARY_CONSTANTS[bare])
        return Symbol(text)

    def _integer(self, value: float) -> Number:
        number = Number(value)
        self._whole[id(number)] = number
        return number

    def _call(self, name: str) -> Expression:
        arguments = [self._sum()]
        while self._accept(","):
            arguments.append(self._sum())
        self._expect(")")
        bare = _LIBRARY.sub("", name).lower()
        if bare in _CASTS and len(arguments) == 1:
            return Call("add", tuple(arguments))
        function = _ALIASES.get(bare, bare)
        # For a negative number, numpy's mod is not Fortran's.
        is_numpy_mod = name.lower() in ("np.mod", "numpy.mod")
        if function in _OPERATORS or function not in FUNCTIONS or is_numpy_mod:
            raise ExpressionError(f"unknown function {quote(name)}")
        return Call(function, tuple(arguments))


def _negated(tree: Expression) -> Expression:
    return Call("negate", (tree,))


def _product_of(factors: list[Expression]) -> Expression:
    return factors[0] if len(factors) == 1 else Call("multiply", tuple(factors))
