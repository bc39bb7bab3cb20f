"""What the texts in notation/readings/ are read as. Run this file to write today's readings there.

A line at the margin is a way in and a text, and the indented lines under it are its reading.

    ode, diffeq TEXT ‖ NAME = VALUE …    a problem, with any `params`
    convolve TEXT ‖ NAME = VALUE …       also convolve.discrete and convolve.continuous
    constant TEXT                        a point in time, where T = 2; also constant.discrete
    answer TEXT ‖ WAY TEXT               an answer to that problem
    python CALL                          as ode(Eq(y(t).diff(t), 1), ics={y(0): 1})

⏎ is a line break, and ⟦9⟧ is the character with that hexadecimal code.
"""

import dataclasses
import re
import sys
from fractions import Fraction
from functools import cache, partial
from pathlib import Path

import numpy as np
import sympy

from expconv_nb import EquationError, convolve, exact, solve_diffeq, solve_ode
from expconv_nb.method.time import CONTINUOUS, DISCRETE
from expconv_nb.notation import tree
from expconv_nb.notation.answer_reader import read_answer
from expconv_nb.notation.answers.setting import Setting, names_variable
from expconv_nb.notation.convolutions import read_convolution
from expconv_nb.notation.formulas import read_constant
from expconv_nb.notation.reader import read_problem
from expconv_nb.notation.sources import Objects, problem_source
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.forcing import Forcing
from expconv_nb.solver.problem import Sample

FILES = sorted((Path(__file__).parent / "notation" / "readings").glob("*.txt"))
INDENT = "    "
NOTEBOOK = {"two": 2, "half": 0.5, "minus": -3, "row": [1, 2, 3], "square": [[0, 1], [-2, -3]], "word": "t"}


# The ways in.


def problem(time, text, params=None, ics=None):
    return read_problem(problem_source(text, params, ics), time, NOTEBOOK)


def convolution(*signals, discrete=None, params=None, earlier=()):
    objects = Objects()
    source = objects.source([objects.mark(signal) for signal in signals], params)
    given = tuple((signal._curve, signal._switched_on()) for signal in earlier)
    return read_convolution(dataclasses.replace(source, signals=given), discrete, NOTEBOOK)


PROBLEMS = {
    "ode": partial(problem, CONTINUOUS),
    "diffeq": partial(problem, DISCRETE),
    "convolve": convolution,
    "convolve.discrete": partial(convolution, discrete=True),
    "convolve.continuous": partial(convolution, discrete=False),
}
CONSTANTS = {"constant": (CONTINUOUS, "t"), "constant.discrete": (DISCRETE, "n")}
PYTHON = {
    **{name: getattr(sympy, name) for name in sympy.__all__},
    **{name: sympy.Symbol(name) for name in ("a", "b", "k", "n", "s", "t", "x", "tau")},
    **{name: sympy.Function(name) for name in "fgyz"},
    **PROBLEMS,
    "np": np,
    "Fraction": Fraction,
    "solve_ode": solve_ode,
    "solve_diffeq": solve_diffeq,
    "solve_convolution": convolve,
}


@cache
def setting_of(line):
    way, _, text = line.partition(" ")
    read, transcript = PROBLEMS[way](text)
    trees = [statement.tree for statement in transcript.statements]
    return Setting(
        read.variable,
        names_variable(transcript, read.variable),
        read.time.discrete,
        getattr(read, "unknowns", ()),
        transcript.vectors,
        frozenset({name.name for name in tree.find(trees, tree.Name)} - {read.variable}),
        frozenset(filter(None, [*getattr(read, "inputs", ()), getattr(read, "unspecified", None)])),
    )


def read(line):
    way, _, rest = unescaped(line).partition(" ")
    text, *more = rest.split(" ‖ ")
    if way == "answer":
        return answer_lines(read_answer(text, setting_of(*more)))
    if way in CONSTANTS:
        return [shown(read_constant(text, *CONSTANTS[way], {"T": 2}, NOTEBOOK))]
    if way == "python":
        return problem_lines(*eval(text, dict(PYTHON)))
    return problem_lines(*PROBLEMS[way](text, params=dict(pair.split(" = ", 1) for pair in more)))


def reading(line):
    """The lines that stand under this one."""
    try:
        lines = list(read(line))
    except EquationError as error:
        marked = error.text[slice(*error.span)]
        lines = [f"refused{f' «{marked}»' if marked else ''}: {error.message}"]
    return [escaped(part) for part in lines]


# A reading as text.


def problem_lines(read, transcript):
    roles = [f"{'index' if read.time.discrete else 'time'} {read.variable}"]
    for role in ("unknowns", "inputs", "unspecified", "at_rest"):
        if value := getattr(read, role, None):
            roles.append(role if value is True else f"{role} {shown(value)}")
    roles += [f"vectors {shown(transcript.vectors)}"] * bool(transcript.vectors)
    roles += [f"parameter {fields(parameter)}" for parameter in transcript.parameters]
    yield "; ".join(roles)
    yield from map(fields, transcript.statements)
    parts = [p for kind in ("equations", "conditions", "limits", "operands") for p in getattr(read, kind, ())]
    yield "means " + "; ".join(map(fields, parts))
    yield from (f"note: {note}" for note in transcript.notes)


def answer_lines(answer):
    yield f"in {answer.variable}" + ", particular" * answer.particular
    yield from (f"formula {fields(formula)}" for formula in answer.formulas)
    yield from (f"besides {fields(formula)}" for formula in answer.besides)


def fields(record):
    """A record's fields, but for its place in the text and those that are empty or as by default."""
    if dataclasses.is_dataclass(record):
        defaults = {field.name: field.default for field in dataclasses.fields(record)}
    else:
        defaults = dict.fromkeys(record._fields, dataclasses.MISSING) | record._field_defaults
    parts = []
    for name, default in defaults.items():
        value = getattr(record, name)
        if name in ("span", "time", "ordering") or value is None or value is False:
            continue
        if default is dataclasses.MISSING:
            parts.append(shown(value))
        elif value != default:
            parts.append(f"{name}={shown(value)}")
    return " ".join(parts)


def shown(value):
    match value:
        case tree.Node():
            return shown_tree(value)
        case Sample(name=name, order=order, point=point, side=side, delay=delay):
            at = "" if point is None else f"@{shown(point)}{side}"
            return f"{name}.{order}{at}" + (f"~{shown(delay)}" if delay else "")
        case Forcing(waves=waves, impulses=impulses):
            terms = [f"{shown(weight)}·wave({fields(wave)})" for wave, weight in waves.items()]
            terms += [f"{shown(weight)}·impulse{shown(kick)}" for kick, weight in impulses.items()]
            return " + ".join(sorted(terms)) or "0"
        case Curve():
            return "earlier"
        case exact.Symbolic():
            return shown(exact.to_sympy(value))
        case sympy.Basic():
            return str(value).replace(" ", "")
        case dict():
            return "{" + ", ".join(f"{shown(key)}: {shown(item)}" for key, item in value.items()) + "}"
        case _ if dataclasses.is_dataclass(value) or hasattr(value, "_fields"):
            return f"{type(value).__name__}({fields(value)})"
        case list() | tuple():
            return "[" + ", ".join(map(shown, value)) + "]"
    return str(value)


def shown_tree(node):
    """Every operation has its brackets. A constant has a %, an operator a !, and a signal <>."""
    match node:
        case tree.Number(value=value, text=text):
            return text if text and Fraction(text) == value else str(value) + (f"‹{text}›" if text else "")
        case tree.Name(name=name):
            return name
        case tree.Constant(name=name):
            return f"%{name}"
        case tree.Operator(name=name):
            return f"!{name}"
        case tree.Reference(name=name, order=order, argument=argument, bracket=bracket, side=side):
            at = "" if argument is None else f" {shown(argument)}{side}"
            return "<" + name + "'" * order + (bracket if bracket != "(" else "") + at + ">"
        case tree.Sum(terms=terms):
            signed = " ".join(f"{'+' if sign > 0 else '-'} {shown(term)}" for sign, term in terms)
            return f"({signed.removeprefix('+ ') if terms[1:] else signed})"
        case tree.Product(factors=factors):
            return f"({' * '.join(map(shown, factors))})"
        case tree.Quotient(top=top, bottom=bottom):
            return f"({shown(top)} / {shown(bottom)})"
        case tree.Power(base=base, exponent=exponent):
            return f"({shown(base)} ^ {shown(exponent)})"
        case tree.Call(function=function, arguments=arguments, order=order):
            return function + "'" * order + shown(arguments)
        case tree.Relation(operands=[first, *rest], operators=operators) if rest:
            chain = (f" {operator} {shown(part)}" for operator, part in zip(operators, rest, strict=True))
            return "{" + shown(first) + "".join(chain) + "}"
    return f"{type(node).__name__}({fields(node)})"


# The files.


def escaped(text):
    marked = "".join(c if c.isprintable() else "⏎" if c == "\n" else f"⟦{ord(c):x}⟧" for c in text)
    return re.sub(" $", "⟦20⟧", marked)


def unescaped(text):
    return re.sub("⟦([0-9a-f]+)⟧", lambda code: chr(int(code[1], 16)), text.replace("⏎", "\n"))


def recorded(path):
    """Each line at the margin, with the lines under it. A comment has none."""
    entries = []
    for line in filter(None, path.read_text(encoding="utf-8").split("\n")):
        if line.startswith(INDENT):
            entries[-1][1].append(line.removeprefix(INDENT))
        else:
            entries.append((line, []))
    return entries


def written(line, lines):
    return "".join(f"{part}\n" for part in [line, *(INDENT + part for part in lines)])


def rewrite(path):
    entries = (written(line, [] if line.startswith("#") else reading(line)) for line, _ in recorded(path))
    path.write_text("".join(entries), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:] or FILES):
        rewrite(path)
