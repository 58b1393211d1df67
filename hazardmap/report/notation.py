"""A formula of `codes.formula` written for people: in a line of plain text, in TeX, or in MathML."""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from hazardmap.codes.formula import number_text, parse

# How tightly each kind of term binds, from loose to tight.
_SUM, _PRODUCT, _FRACTION, _POWER, _ATOM = range(5)
_SIGNS = {ast.Add: "+", ast.Sub: "−", ast.Mult: "·", ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥"}


@dataclass(frozen=True)
class Notation:
    """Templates for each kind of term, as `str.format` takes them."""

    number: str
    letter: str  # a symbol of one letter
    word: str  # a symbol of several, such as FED
    subscript: str
    sign: Callable[[str], str]
    negative: str
    brackets: str
    fraction: str | None  # None writes it with a slash
    power: str
    root: str
    function: str
    total: str
    comma: str


_TEX_SIGNS: Mapping[str, str] = {"−": "-", "·": r"\cdot ", "≤": r"\leq ", "≥": r"\geq "}

PLAIN = Notation(
    number="{}",
    letter="{}",
    word="{}",
    subscript="{}{}",
    sign=" {} ".format,
    negative="−{}",
    brackets="({})",
    fraction=None,
    power="{}^{}",
    root="√({})",
    function="{}{}",
    total="Σ{}",
    comma=", ",
)
TEX = Notation(
    number="{{{}}}",
    letter="{}",
    word=r"\mathrm{{{}}}",
    subscript=r"{}_{{\mathrm{{{}}}}}",
    sign=lambda sign: _TEX_SIGNS.get(sign, sign),
    negative="{{-}}{}",
    brackets=r"\left({}\right)",
    fraction=r"\dfrac{{{}}}{{{}}}",
    power="{}^{{{}}}",
    root=r"\sqrt{{{}}}",
    function=r"\mathrm{{{}}}\,{}",
    total=r"\Sigma\,{}",
    comma=r",\;",
)
MATHML = Notation(
    number="<mn>{}</mn>",
    letter="<mi>{}</mi>",
    word="<mi>{}</mi>",
    subscript="<msub>{}<mtext>{}</mtext></msub>",
    sign=lambda sign: f"<mo>{sign.replace('<', '&lt;').replace('>', '&gt;')}</mo>",
    negative="<mrow><mo>−</mo>{}</mrow>",
    brackets="<mrow><mo>(</mo>{}<mo>)</mo></mrow>",
    fraction="<mfrac><mrow>{}</mrow><mrow>{}</mrow></mfrac>",
    power="<msup><mrow>{}</mrow><mrow>{}</mrow></msup>",
    root="<msqrt>{}</msqrt>",
    function="<mi>{}</mi>{}",
    total='<mi mathvariant="normal">Σ</mi>{}',
    comma="<mo>,</mo>",
)


def written(formula: str, notation: Notation) -> str:
    """The formula in one of `PLAIN`, `TEX` and `MATHML`."""
    return _Writer(notation, stacks=notation.fraction is not None).term(parse(formula))[0]


@dataclass(frozen=True)
class _Writer:
    notation: Notation
    stacks: bool  # whether a quotient is set as a fraction

    def term(self, node: ast.expr) -> tuple[str, int]:
        """The term as it is written, and how tightly it binds."""
        notation = self.notation
        match node:
            case ast.Constant(int(number) | float(number)):
                return notation.number.format(number_text(number)), _ATOM
            case ast.Name(name):
                return self._symbol(name), _ATOM
            case ast.UnaryOp(ast.USub(), operand):
                return notation.negative.format(self._within(operand, _PRODUCT)), _SUM
            case ast.BinOp(left, ast.Div(), right):
                return self._quotient(left, right)
            case ast.BinOp(left, ast.Pow(), right):
                return notation.power.format(self._within(left, _ATOM), self._exponent(right)), _POWER
            case ast.BinOp(left, ast.Mult(), right):
                return self._within(left, _PRODUCT) + notation.sign("·") + self._within(right, _FRACTION), _PRODUCT
            case ast.BinOp(left, operation, right):
                return self.term(left)[0] + notation.sign(_SIGNS[type(operation)]) + self._within(right, _PRODUCT), _SUM
            case ast.Call(ast.Name("sum"), [summand]):
                return notation.total.format(notation.brackets.format(self._in_line(summand))), _ATOM
            case ast.Call(ast.Name(name), arguments):
                return self._call(name, notation.comma.join(self.term(each)[0] for each in arguments)), _ATOM
            case ast.Compare(left, relations, others):
                signs = [notation.sign(_SIGNS[type(relation)]) for relation in relations]
                rest = (sign + self.term(other)[0] for sign, other in zip(signs, others, strict=True))
                return self.term(left)[0] + "".join(rest), _SUM
        raise ValueError(f"Not a formula: {ast.unparse(node)}")

    def _within(self, node: ast.expr, tightness: int) -> str:
        """The term, in brackets if it binds less tightly than its place needs."""
        text, own = self.term(node)
        return text if own >= tightness else self.notation.brackets.format(text)

    def _symbol(self, name: str) -> str:
        base, *subscripts = name.split("_")
        text = (self.notation.letter if len(base) == 1 else self.notation.word).format(base)
        return self.notation.subscript.format(text, ",".join(subscripts)) if subscripts else text

    def _quotient(self, left: ast.expr, right: ast.expr) -> tuple[str, int]:
        if self.stacks and self.notation.fraction:
            return self.notation.fraction.format(self.term(left)[0], self.term(right)[0]), _FRACTION
        return self._within(left, _PRODUCT) + self.notation.sign("/") + self._within(right, _POWER), _PRODUCT

    def _exponent(self, node: ast.expr) -> str:
        if self.notation.fraction is None:
            return self._within(node, _ATOM)
        return self._in_line(node)

    def _in_line(self, node: ast.expr) -> str:
        """The term with slashes for its quotients, where a stacked fraction would be too small or too tall."""
        return _Writer(self.notation, stacks=False).term(node)[0]

    def _call(self, name: str, arguments: str) -> str:
        if name == "sqrt":
            return self.notation.root.format(arguments)
        return self.notation.function.format(name, self.notation.brackets.format(arguments))
