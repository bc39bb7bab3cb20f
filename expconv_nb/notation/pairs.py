"""Text → one side of a transform pair: a signal as a convolution reads it, or a ratio in s or z."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.method.time import CONTINUOUS, DISCRETE
from expconv_nb.notation import sources, tree
from expconv_nb.notation.convolutions import read_convolution
from expconv_nb.notation.doubts import free_names
from expconv_nb.notation.formulas import given_values
from expconv_nb.notation.grammar.parser import Parser
from expconv_nb.notation.lexing import pair_signs, sentences, spellings
from expconv_nb.notation.lexing.pair_signs import Signs
from expconv_nb.notation.lexing.runs import all_words, split, words
from expconv_nb.notation.lexing.statements import head_of, is_test
from expconv_nb.notation.lexing.tokens import Token, Tokens, span_of
from expconv_nb.notation.meaning import echoes, ratios
from expconv_nb.notation.meaning.definitions import Definitions
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.names import transfers
from expconv_nb.notation.names.scope import Names, refuse_undefined_calls
from expconv_nb.notation.names.variable import stands_free
from expconv_nb.notation.passes import order
from expconv_nb.notation.passes.draft import Draft, Way
from expconv_nb.notation.rewriting.implicit_products import Splitter, cut_at
from expconv_nb.notation.rewriting.regions import Bound
from expconv_nb.notation.transcript import Source, Statement, Transcript
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.ordering import Ordering
from expconv_nb.solver.pairs import Part, Region
from expconv_nb.solver.problem import ConvolutionProblem

_STAR = re.compile(r"[^\n,;]*(?:[*∗⊛⊗⋆★]|\\(?:ast|star|circledast))[^\n,;]*")
_TRANSFORM_LETTERS = frozenset("szpSZ")
_LETTERS_ADVICE = "Write a Laplace transform in s, a z-transform in z, and a signal in t or n."


@dataclass(frozen=True)
class Given:
    """One side of a pair. Where that is the transform, `problem` has no signal yet."""

    problem: ConvolutionProblem
    transcript: Transcript
    name: str
    forms: tuple["Form", ...] = ()  # of a transform, as in F(s) = 1/s - 1/(s + 1) = 1/(s² + s)
    region: Region = field(default_factory=Region)


@dataclass(frozen=True)
class Form:
    formulas: dict[str, tree.Node]  # the last is the transform, and it may use the others
    letter: str
    evaluate: Evaluator

    @cached_property
    def parts(self) -> list[Part]:
        return echoes.parts_of([*self.formulas][-1], self.formulas, self.letter, self.evaluate)


def read_pair(
    source: Source,
    discrete: bool | None,
    namespace: sources.Namespace | None = None,
    answer_in: str = "",
    symbols: Collection[str] = (),
) -> Given:
    """An answer is a transform, in the letter `answer_in`, and its problem has these `symbols`."""
    try:
        with sources.reading(source.text):
            text = order.run(Draft(Way.SIGNALS, source, discrete), "comments").text
            signs = pair_signs.taken_out(sentences.unbroken(text), bool(answer_in))
            bare = replace(source, text=signs.text)
            letter = answer_in or _letter(bare, signs, namespace)
            if kind := "" if answer_in else letter or signs.letter:
                if discrete not in (None, kind == "z") or signs.letter not in ("", kind):
                    raise EquationError(
                        "The Laplace transform is in s, and a sequence's is in z. Keep to one."
                    )
                discrete = kind == "z"
        given = (
            _transform(bare, signs, letter, bool(discrete), namespace, symbols, bool(answer_in))
            if letter
            else _signal(bare, signs, discrete, namespace)
        )
    except EquationError as error:
        error.text = source.text
        raise
    return replace(given, transcript=replace(given.transcript, source=source))


def _letter(source: Source, signs: Signs, namespace: sources.Namespace | None) -> str:
    """The s or z that the text is in, or nothing if it is a signal."""
    if signs.letter or source.signals:
        return signs.letter * signs.inverse
    draft = Draft(Way.SIGNALS, source, None, known={*source.params}, namespace=namespace)
    tokens = order.run(draft, "integrals and sums").tokens
    if not (statements := list(filter(None, split(tokens, "separator")))):
        raise EquationError("There is nothing to transform. Write a signal, such as t e^(-2t), or 1/(s + 2).")
    defined = {*source.params, *(head.name for head in map(head_of, statements) if head)}
    heads = (transfers.letter_in(split(statement, "op", "=")[0]) for statement in statements)
    free = all_words(s for s in statements if s is statements[0] or not is_test(s)) - defined
    if letter := next(filter(None, heads), None) or next((x for x in "sz" if x in free), None):
        return letter
    if stated := words(tokens) & {"s", "z"} - defined:  # in a region alone
        return min(stated)
    if any(stands_free(letter, statements, set(), defined) for letter in "tn"):
        return ""
    return next((letter for letter in "sz" if letter in words(cut_at(tokens, letter, defined)) - defined), "")


def _signal(
    source: Source, signs: Signs, discrete: bool | None, namespace: sources.Namespace | None
) -> Given:
    if signs.word not in ("", "causal", "right-sided"):
        raise EquationError("A signal settles its own region. Say where it holds, with steps.", signs.span)
    problem, transcript = read_convolution(source, discrete, namespace, alone=True)
    for left, right in pairwise(problem.operands):
        if not _STAR.fullmatch(source.text[left.span[1] : right.span[0]]):
            raise EquationError("A pair has one signal. Keep one, or put ∗ between them.", right.span)
    if signs.letter and " * " in source.text and not problem.operands[1:]:
        note = '"*" is read as a product. For a convolution, write ∗.'
        transcript = replace(transcript, notes=(*transcript.notes, note))
    trees = [statement.tree for statement in transcript.statements]
    if problem.variable == "k" and not (source.signals or tree.holds(trees, "n", "k")):
        problem = replace(problem, variable="n")
    if problem.variable in _TRANSFORM_LETTERS:
        raise EquationError(f"This is in {problem.variable}. {_LETTERS_ADVICE}")
    lines = [o.signal.as_line() if isinstance(o.signal, Forcing) else None for o in problem.operands]
    if len(lines) == 1 and (line := lines[0]) and not line[0] and not tree.holds(trees, problem.variable):
        notes = _constant_notes(exact.symbols(line[1]), problem.variable)
        transcript = replace(transcript, notes=(*transcript.notes, *notes))
    match [statement.tree for statement in transcript.having("signal") for _ in range(statement.copies)]:
        case [tree.Reference(name, 0, None)] | [tree.Reference(name, 0, tree.Name(problem.variable))]:
            return Given(problem, transcript, name)
    return Given(problem, transcript, "")


def _transform(
    source: Source,
    signs: Signs,
    letter: str,
    discrete: bool,
    namespace: sources.Namespace | None,
    symbols: Collection[str],
    is_answer: bool,
) -> Given:
    notes: list[str] = []
    with sources.reading(source.text, notes):
        known = {*source.params, *symbols}
        draft = Draft(Way.SIGNALS, source, letter == "z", letter, known, namespace=namespace, notes=notes)
        draft.transform = letter
        typed, defining = _sorted(order.run(draft, "definitions").statements, letter)
        held = all_words(side for sides in typed.values() for side in sides) | known | {*defining}
        time = DISCRETE if discrete else CONTINUOUS
        variable = next((x for x in "nkm" if x not in held), "j") if discrete else "t"
        names = Names(variable, discrete, parameters=known | {*defining})
        splitter = Splitter(letter, {*typed}, names.parameters)

        def cut(tokens: Tokens) -> Tokens:
            return splitter.apply(cut_at(tokens, letter, names.parameters))

        values = {name: cut(statement) for name, statement in defining.items()}
        definitions = Definitions.read(values, names, given_values(draft, names))
        evaluate = Evaluator(source.text, names, Functions(Forcing(time, Ordering())), definitions.values)
        *others, name = typed
        forms = []
        for side in typed[name]:
            sides = {**{other: cut(typed[other][0]) for other in others}, name: cut(side)}
            for tokens in sides.values():
                if variable in words(tokens):
                    raise EquationError(f"A transform is in {letter}, with no {variable}.", span_of(tokens))
                refuse_undefined_calls(tokens, replace(names, variable=letter, inputs={*typed}))
            forms.append(Form(ratios.parsed(sides, letter, evaluate), letter, evaluate))
        limits.check(len(forms[0].parts), limits.INPUT_TERMS, "delays")
        if not is_answer and letter not in all_words(cut(s) for each in typed.values() for s in each):
            notes += _constant_notes(evaluate.defaults, letter)
        region = _region([(side, cut(edge), met) for side, edge, met in draft.region], signs, evaluate)
        statements = [Statement("input", relation) for relation in ratios.defining(forms[0].formulas, letter)]
        statements += definitions.statements(names)
        notes += [*splitter.notes(), *definitions.notes(evaluate)]
        if evaluate.defaults:
            notes += free_names.notes(statements, ratios.in_its_letter(names), source.text)
        notes += ["The transform is given in two forms, and the first is used."] * bool(forms[1:])
        problem = ConvolutionProblem(time, variable, (), evaluate.functions.zero.ordering)
        parameters, distinct = definitions.parameters(evaluate), tuple(dict.fromkeys(notes))
        transcript = Transcript(source, tuple(statements), parameters, distinct, names_variable=not discrete)
        return Given(problem, transcript, name, tuple(forms), region)


def _constant_notes(symbols: Collection[str], variable: str) -> list[str]:
    """The note for a formula with these symbols and no variable. A transform's letter is refused."""
    if letters := _TRANSFORM_LETTERS.intersection(symbols):
        raise EquationError(f"This formula has {min(letters)}, but no {variable}. {_LETTERS_ADVICE}")
    return [f"This formula has no {variable}, so it is read as a constant. {_LETTERS_ADVICE}"] * bool(symbols)


def _sorted(statements: list[list[Token]], letter: str) -> tuple[dict[str, list[Tokens]], dict[str, Tokens]]:
    """The forms of each transform, ending with the one that no other uses; and each parameter's statement."""
    typed: dict[str, list[Tokens]] = {}
    defining: dict[str, Tokens] = {}
    usual = next(
        name for name in ("X" if letter == "z" else "F", "Y", "G", "W_0") if name not in all_words(statements)
    )
    for statement in statements:
        head, (first, *sides) = head_of(statement), split(statement, "op", "=")
        labelled = sides and transfers.letter_in(first, letter) == letter
        name = head.name if head else "H" if labelled else usual
        if name in (*typed, *defining):
            raise statement[0].error("A pair has one transform, and each name one value. Keep one.")
        if head and not head.bracket and {letter, *typed}.isdisjoint(words(cut_at(statement[1:], letter))):
            defining[name] = statement
        elif head and head.bracket and not labelled:
            raise EquationError(f"Give only the transform, as in F({letter}) = ….", span_of(first))
        else:
            forms = sides if head or labelled else [first, *sides]
            typed[name] = [*([side for side in forms if not transfers.letter_in(side, letter)] or forms[-1:])]
    used = all_words(side for sides in typed.values() for side in sides)
    if len(apart := [name for name in typed if name not in used] or [*typed][-1:]) != 1:
        raise EquationError(
            f"A pair needs one transform, as in F({letter}) = …. Here there are {len(apart)}."
        )
    return {name: typed[name] for name in sorted(typed, key=apart.__contains__)}, defining


def _region(bounds: list[Bound], signs: Signs, evaluate: Evaluator) -> Region:
    time = evaluate.functions.zero.time
    if "all" in signs.word and not bounds:
        return Region(span=signs.span)
    if signs.word and not bounds:
        edge = time.steady if signs.word == "stable" else None
        backward = signs.word.startswith(("anti", "left"))
        return Region(edge, edge, signs.span, backward, signs.word * (edge is None and not backward))
    edges, span = {}, span_of([token for _, tokens, _ in bounds for token in tokens])
    for side, tokens, _ in bounds:
        if side in edges:
            raise EquationError("This is a second region of convergence. Keep one.", span_of(tokens))
        if words(tokens).isdisjoint(spellings.INFINITIES):
            edges[side] = evaluate.constant(Parser.formula(tokens, evaluate.names, span), "A region's edge")
    low, high = edges.get(-1), edges.get(1)
    if not exact.is_real(*edges.values()):
        raise EquationError("A region's edge must be a real number.", span)
    floor = 0 if time.discrete and low is None else low
    if (
        floor is not None
        and high is not None
        and not exact.symbols(floor, high)
        and exact.sign(high - floor) < 1
    ):
        raise EquationError("This region of convergence is empty. Put its smaller edge first.", span)
    closed = tuple(side for side, _, met in bounds if met and side in edges)
    return Region(low, high, span, closed=closed) if edges else Region()
