"""Which signals of a convolution were typed for the past."""

from collections.abc import Iterator

from expconv_nb import exact
from expconv_nb.errors import NOWHERE, OBJECT
from expconv_nb.notation import tree
from expconv_nb.notation.formulas import Formula
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.passes.draft import Draft
from expconv_nb.notation.tree import Node
from expconv_nb.signals.forcing import Forcing


def among(formulas: list[Formula], draft: Draft, evaluate: Evaluator, given: bool) -> list[Formula]:
    """The signals whose terms with no step hold before 0 too.

    By itself, step(1 - t) is a pulse from 0. Beside a two-sided signal, it is two-sided too,
    and so it is in a transform.
    """
    plain, doubtful, lasting = [], [], []
    for formula in (formula for formula in formulas if formula.signal.endless):
        signal, parts = formula.signal, list(_written_out(formula.tree, evaluate))
        said = any(
            start <= part.span[0] < end and part.span != NOWHERE
            for part in parts
            for (start, end), letter in draft.everywhere.items()
            if letter not in (*evaluate.defaults, *evaluate.definitions)
        )
        typed = [part for part in parts if _speaks_of_the_past(part, evaluate)]
        said |= draft.alone and any(isinstance(part, tree.Call) and part.function == "step" for part in typed)
        if said or signal.ends_by_zero or (typed and signal.ordering.earliest([0, *signal.onsets])):
            plain.append(formula)
        elif typed:
            doubtful.append(formula)
        elif not _decays(signal.endless):
            lasting.append(formula)
    for formula in lasting if plain or given else doubtful:
        quoted = evaluate.text[slice(*formula.tree.span)].replace(OBJECT, "a signal")
        draft.notes.append(
            f'"{quoted}" is read as zero before 0. '
            f'For a two-sided signal, put "for all {evaluate.names.variable}" after it.'
        )
    return plain + doubtful if plain or given else []


def _decays(signal: Forcing) -> bool:
    """Whether it plainly decays, as e^(-at) and (1/2)^n do. Nobody means those for all time."""
    return all(
        exact.is_real(wave.growth)
        and (
            exact.signs(wave.growth * wave.growth - 1) != {1} and wave.growth not in (1, -1)
            if signal.time.discrete
            else exact.looks_negative(wave.growth)
        )
        for wave in signal.waves
    )


def shift_notes(causal: list[Formula], evaluate: Evaluator) -> Iterator[str]:
    """Notes on x(t - 2), which moves the formula of x, and not the start that a convolution gives it."""
    variable = tree.Name(evaluate.names.variable)
    for formula in (formula for formula in causal if formula.signal.endless):
        for part in tree.find(list(_written_out(formula.tree, evaluate)), tree.Reference):
            shifted = part.argument != variable and variable in tree.walk(part.argument)
            if shifted and getattr(evaluate.known.get(part.name), "endless", None):
                yield (
                    f'"{evaluate.text[slice(*part.span)]}" shifts the formula, and still starts at 0. '
                    f"To shift its start too, put a step in the definition of {part.name}."
                )


def _written_out(node: Node, evaluate: Evaluator) -> Iterator[Node]:
    """Every part of a formula, and of the definitions that it uses."""
    waiting, seen = [node], set[str]()
    while waiting:
        for part in tree.walk(waiting.pop()):
            yield part
            if isinstance(part, tree.Reference) and part.name in evaluate.definitions.keys() - seen:
                seen.add(part.name)
                waiting.append(evaluate.definitions[part.name])


def _speaks_of_the_past(node: Node, evaluate: Evaluator) -> bool:
    """Whether it is like u(1 - t), t < 1, |t|, sign(t) or a sum from minus infinity."""
    if isinstance(node, tree.Aggregate):
        return tree.holds(node.low, *spellings.INFINITIES)
    function = node.function if isinstance(node, tree.Call) else ""
    if function not in ("step", "abs", "sign") and not isinstance(node, tree.Relation):
        return False
    free = {part.name for part in tree.find(node, tree.Name)} - evaluate.definitions.keys()
    if not free <= {evaluate.names.variable, *evaluate.defaults, *spellings.INFINITIES}:
        return False  # it is inside a sum
    value = evaluate.functions.forcing(evaluate(node))
    return bool(value.endless and value.onsets)
