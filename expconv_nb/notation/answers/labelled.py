"""An answer's lines → formulas. A label tells an unknown from an abbreviation, a first value or a period."""

from dataclasses import dataclass, replace

from expconv_nb.errors import EquationError
from expconv_nb.notation.answers import pieces, tuples, words
from expconv_nb.notation.answers.abbreviations import Abbreviations
from expconv_nb.notation.answers.lines import HOMOGENEOUS, PARTICULAR, Line
from expconv_nb.notation.answers.setting import Setting
from expconv_nb.notation.grammar.parser import Parser
from expconv_nb.notation.lexing.runs import flat, texts_of
from expconv_nb.notation.lexing.runs import words as names_in
from expconv_nb.notation.lexing.statements import Use, use_at, uses
from expconv_nb.notation.lexing.tokens import Tokens, peek, span_of
from expconv_nb.notation.names.scope import Names, refuse_undefined_calls
from expconv_nb.notation.rewriting.implicit_products import Splitter
from expconv_nb.notation.rewriting.prose import unscored
from expconv_nb.notation.tree import Call, Name, Node, Number, Pieces, Relation, Repeated, Sum


@dataclass(frozen=True)
class Formula:
    name: str | None  # of the unknown, if the answer says which
    forms: list[Node]  # y = a = b has two, and each must be right
    part: str = ""  # the _p of y_p


@dataclass
class _Subject:
    """The lines that speak of one thing."""

    label: Tokens
    lines: list[list[Node]]  # the sides of each
    repeats: bool = False
    period: Node | None = None  # if it is not just what the pieces cover


def formulas_of(lines: list[Line], setting: Setting) -> list[Formula]:
    heads = [head for line in lines if (head := _head(line.label))]
    own = {head.name for head in heads if not _unknown(head.name, setting)}
    splitter = Splitter(setting.variable, {*setting.inputs}, {*setting.parameters, *own}, answer=True)
    lines = [replace(line, sides=[splitter.apply(side) for side in line.sides]) for line in lines]
    used = [use for line in lines for use in uses(line.sides[0]) if use.name != peek(line.label, 0).text]
    abbreviated = own & {use.name for use in used}
    functions = {head.name for head in heads if head.bracket}
    functions |= {use.name for use in used if use.bracket and _texts(use.bracket.items) == [setting.variable]}
    names = Names(
        setting.variable,
        setting.discrete,
        inputs={*setting.inputs, *(abbreviated & functions)},
        parameters={*setting.parameters, *(abbreviated - functions)},
    )
    abbreviations, stated = Abbreviations(setting.variable), []
    for subject in _subjects(lines, _Parsing(names, setting)):
        forms = pieces.joined(subject.lines, setting.variable)
        forms = [
            Repeated(form, subject.period, span=form.span) if subject.repeats else form for form in forms
        ]
        if (head := _head(subject.label)) and head.name in abbreviated:
            if len(subject.lines) > 1 and not isinstance(forms[0], Pieces | Repeated):
                raise head.token.error(f"{head.name} is defined twice. Keep one definition.")
            forms = [tuples.as_samples(forms[0], setting)] if head.bracket else forms
            squared = head.end < len(subject.label)
            abbreviations.bodies[head.name] = Call("sqrt", forms[:1]) if squared else forms[0]
        else:
            stated.append((subject.label, forms))
    found = [f for label, forms in stated for f in _named(label, abbreviations.put_in(forms), setting)]
    return [replace(f, forms=[pieces.counted(form, setting) for form in f.forms]) for f in found]


def _texts(tokens: Tokens) -> list[str]:
    return texts_of(flat(tokens))


def _head(label: Tokens) -> Use | None:
    """The name that a label consists of, with any bracket. The w of w^2 = k/m counts too."""
    if peek(label, 0).kind != "name":
        return None
    use = use_at(label, 0)
    return use if not use.order and _texts(label[use.end :]) in ([], ["^", "2"]) else None


def _unknown(name: str, setting: Setting) -> str | None:
    return next((unknown for unknown in setting.unknowns if unscored(unknown) == unscored(name)), None)


@dataclass(frozen=True)
class _Parsing:
    names: Names
    setting: Setting

    def __call__(self, tokens: Tokens) -> Node:
        if not tokens:
            raise EquationError("A formula is missing after the =.")
        refuse_undefined_calls(tokens, self.names)
        coefficients = words.coefficients(tokens)
        for use in uses(tokens):
            self._refuse_strange(use, use.name in coefficients)
        return Parser.formula(tokens, self.names, span_of(tokens))

    def _refuse_strange(self, use: Use, is_coefficient: bool) -> None:
        """Refuse what the parser would take for a constant, though nobody means one."""
        if self.names.is_taken(use.name) or self.names.function(use):
            return
        bracket = use.bracket if use.bracket and not use.bracket.spaced else None
        indexed = bracket and (bracket.text != "(" or self.names.variable in names_in(bracket.items))
        if _unknown(use.name, self.setting) and (indexed or not self.names.discrete):  # a_n = a 2^n is usual
            raise use.token.error(
                f"The answer has the unknown {use.name} in it. Write it in {self.names.variable} alone."
            )
        if bracket and bracket.text == "_":
            raise use.token.error(f"The sequence {use.name} is not defined. Write out its formula.")
        if words.is_word(use.name) and not is_coefficient:
            raise use.token.error(f'The word "{use.name}" cannot be read. Put a remark after a #.')


def _subjects(lines: list[Line], parse: _Parsing) -> list[_Subject]:
    subjects: dict[object, _Subject] = {}
    variable, last = parse.names.variable, None
    for line in lines:
        head = _head(line.label)
        if last and _texts(line.label) == ["period"]:
            last.repeats, last.period = True, parse(line.sides[0]) if line.sides[0] else last.period
            continue
        at = parse(head.bracket.items) if head and head.bracket else Name(variable)
        key = head.name if head else tuple(_texts(line.label)) or len(subjects)
        match at:
            case Sum(terms=[(1, Name(name=letter)), (1, period)]) if key in subjects and letter == variable:
                if _texts(line.sides[0]) == [key, variable]:
                    subjects[key].repeats, subjects[key].period = True, period
                    continue
        sides = _placed([parse(side) for side in line.sides], head, at, parse)
        one_each = last and parse.setting.unknowns[1:] and not (last.label or tuples.entries(sides[0]))
        if last and not (line.label or one_each) and pieces.carries_on(last.lines, sides[0]):
            last.lines.append(sides)
        else:
            last = subjects.setdefault(key, _Subject(line.label, []))
            last.lines.append(sides)
    return list(subjects.values())


def _placed(sides: list[Node], head: Use | None, at: Node, parse: _Parsing) -> list[Node]:
    """The sides of a line whose label stands `at` the variable, or at one index of a sequence."""
    here = Name(parse.names.variable)
    if isinstance(at, Number) and parse.names.discrete:
        return [Pieces([(side, Relation([here, at], ["="]))]) for side in sides]
    nameless = (
        head and isinstance(at, Name) and not (parse.setting.unknowns or parse.names.is_taken(head.name))
    )
    if head and head.bracket and at != here and not nameless:  # a signal takes any label
        raise head.bracket.error(f"An answer is a formula for {head.name} at {here.name}. Write that here.")
    return sides


def _named(label: Tokens, forms: list[Node], setting: Setting) -> list[Formula]:
    """A formula for the unknown of this label; or, of a vector, one for each entry."""
    head = _head(label)
    if any(token.kind == "prime" for token in flat(label)) or (head and head.end < len(label)):
        raise EquationError("An answer gives the unknown itself. Write that before the =.", span_of(label))
    name = head.name if head else ""
    part = next((part for part in (PARTICULAR, HOMOGENEOUS) if name.endswith(part)), "")
    part = "" if _unknown(name, setting) else part
    name = name.removesuffix(part)
    columns = [tuples.entries(form) for form in forms if setting.unknowns[1:]]
    if columns and all(columns):
        order = _listed(label, setting) or setting.vectors.get(name, setting.unknowns)
        if any(len(column) != len(order) for column in columns):
            raise EquationError(f"Give one entry for each of {', '.join(order)}.", forms[0].span)
        return [Formula(unknown, list(row), part) for unknown, *row in zip(order, *columns, strict=True)]
    if not (label and setting.unknowns):
        return [Formula(None, forms)]
    if unknown := _unknown(name, setting):
        return [Formula(unknown, forms, part)]
    raise EquationError(
        f"{name or 'This'} is not an unknown of this problem. Write {min(setting.unknowns)} = …",
        span_of(label),
    )


def _listed(label: Tokens, setting: Setting) -> list[str]:
    """The unknowns of a label such as (x(t), y(t))."""
    if peek(label, 0).kind == "name":
        return []
    names = (token.text for token in flat(label) if token.kind == "name")
    return [_unknown(name, setting) or name for name in names if name not in (setting.variable, "T")]
