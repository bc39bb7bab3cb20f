"""A problem that is given as a transfer function, H(s) = … or Y(z)/X(z) = …."""

from itertools import pairwise

from expconv_nb.errors import EquationError
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import all_words, fits, flat, groups, split, words
from expconv_nb.notation.lexing.statements import has_equals, head_of, is_test, uses
from expconv_nb.notation.lexing.tokens import INTEGRAL, Token, Tokens, span_of
from expconv_nb.notation.names.roles import Roles
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.rewriting import derivatives, implicit_products
from expconv_nb.notation.rewriting.prose import one_spelling

OUTPUT = "y"
_Named = dict[str, Tokens]


def letter_of(tokens: Tokens) -> str | None:
    """The s or z, if a statement defines a function of it that no equation in time speaks of."""
    if words(tokens).isdisjoint("sz"):
        return None
    statements = [split(statement, "op", "=") for statement in split(tokens, "separator")]
    transfers = [sides for sides in statements if sides[1:] and letter_in(sides[0])]
    if not transfers or any(token.kind == "prime" for token in flat(tokens)):
        return None
    first, *formulas = transfers[0]
    others = [side for sides in statements if sides not in transfers for side in sides]
    spoken_of = first[0].kind == "name" and any(first[0].text in words(side) for side in (*formulas, *others))
    derived = derivatives.normalize(tokens)[1] or any(map(_is_integral_equation, statements))
    return None if spoken_of or derived else letter_in(first)


def _is_integral_equation(sides: list[list[Token]]) -> bool:
    """Whether it holds an integral, and is no input's formula."""
    left, right = sides[0], [token for side in sides[1:] for token in side]
    is_input = fits(left, 0, "x|u|r|f ( <end>") and not any(
        use.name == left[0].text and use.bracket for use in uses(right)
    )
    return bool(groups([*left, *right], INTEGRAL)) and not is_input


def letter_in(side: Tokens, other: str = "s") -> str | None:
    """The s or z of H(s), G_p(s), H(z^-1) or Y(s)/X(s); or else an `other` letter."""
    while len(side) == 1 and side[0].kind == "group":
        side = side[0].items
    parts = split(side, "op", "/")
    if len(parts) == 2:
        return letter if (letter := letter_in(parts[0], other)) == letter_in(parts[1], other) else None
    named = len(side) == 2 or (len(side) == 4 and side[1].is_op("_"))
    if not named or side[0].kind != "name" or side[-1].text not in ("(", "["):
        return None
    inside = "".join(token.text for token in flat(side[-1].items))
    return inside[0] if inside in ("s", "z", "z^-1", other) else None


def _without_region(statement: list[Token], letter: str) -> list[Token]:
    """The statement without Re(s) > -1 or |z| > 1/2, which only say that the system is causal."""
    parts = split(statement, "separator") if statement[0].text != "if" else [statement]
    parts = [part for whole in parts for part in split(whole, "keyword", "if")]
    if not (is_test(parts[-1]) and letter in words(parts[-1])):
        return statement
    sides = split(parts[-1], "op", ">")
    if len(sides) != 2 or letter not in words(sides[0]) or any(map(is_test, sides)):
        raise EquationError(
            "A transfer function stands for the causal system, whose region of convergence lies beyond its "
            "poles. For another region, convolve two-sided signals in time.",
            span_of(parts[-1]),
        )
    if has_equals(parts[-1]):
        return statement
    return parts[0] if parts[1:] and has_equals(parts[0]) else []


def _without_input(formula: Tokens, letter: str, defined: set[str]) -> Tokens:
    """The formula without the X(s) of Y(s) = H(s) X(s)."""
    for use in uses(formula):
        called = use.is_called() and use.is_at(letter)
        if not called or use.name in (*defined, letter) or implicit_products.is_builtin(use.name):
            continue
        summed = any(t.is_op("+", "-") and not before.is_op("^") for before, t in pairwise(formula))
        last_factor = formula[-2] is use.token and not fits(formula, len(formula) - 3, "/|^")
        if use.name[0] not in "XFUR" or summed or not last_factor:
            raise use.token.error(
                f"{use.name}({letter}) is not defined. Give it a formula, on a line of its own."
            )
        return formula[: -3 if fits(formula, len(formula) - 3, "*") else -2]
    return formula


def assign_roles(statements: list[list[Token]], letter: str, variable: str, given: set[str]) -> Roles:
    """The roles in a problem of transfer functions, with any parameters and a formula for the input."""
    names = Names(variable, letter == "z", [OUTPUT], parameters=set(given))
    finals = [statement for statement in statements if _is_final_value(statement)]
    typed, definitions = _sorted([s for s in statements if s not in finals], letter, names)
    formulas = {name: _without_input(f, letter, {*typed, *names.parameters}) for name, f in typed.items()}
    used = all_words(formulas.values())
    apart = [name for name in formulas if name not in used] or [*formulas]
    drivers = [name for name in apart if name in ("X", "U", "R")]
    driver = drivers[0] if len(drivers) == 1 and apart[1:] and not names.inputs else ""
    system, *unused = [name for name in apart if name != driver]
    if unused:
        raise formulas[unused[0]][0].error(
            f"{system} and {unused[0]} are two transfer functions. Join them, as in T({letter}) = "
            f"{system}({letter}) {unused[0]}({letter}); give one input, as X({letter}) or x({variable})."
        )
    if driver:
        source = driver.lower()
        if source in used | names.parameters:
            raise formulas[driver][0].error(
                f"{source} is the input, so it cannot be a parameter. Rename one."
            )
        names.inputs.add(source)
    if not names.inputs:
        names.unspecified = "u" if "x" in used | names.parameters else "x"
        names.inputs.add(names.unspecified)
    splitter = implicit_products.Splitter(variable, names.inputs, names.parameters)
    definitions = {name: splitter.apply(statement) for name, statement in definitions.items()}
    known = sorted(names.parameters)
    by_letter = implicit_products.Splitter(letter, set(formulas), names.parameters)
    transfers: dict[str, Tokens] = {
        name: by_letter.apply(one_spelling(implicit_products.cut_at(formulas[name], letter, known), known))
        for name in sorted(formulas, key=system.__eq__)
    }
    notes = [*splitter.notes(), *by_letter.notes()]
    holds_input = used & {*"XUR"} & {*formulas}
    if formulas[system] == typed[system] and (system[0].upper() in "XYFU" or holds_input):
        notes.append(
            f'"{system}({letter})" is read as a transfer function. '
            "If it is a signal's transform, that signal is the impulse response; %%transform gives it alone."
        )
    return Roles(names, definitions, [*finals], notes, transfers=transfers, driver=driver)


def _is_final_value(statement: Tokens) -> bool:
    return fits(statement, 0, f"{OUTPUT} (|[ =") and bool(words(statement[1].items) & spellings.INFINITIES)


def refuse_input_transform(lines: list[list[Token]]) -> None:
    """Refuse the X(s) = … of an x that stands in an equation in time."""
    for line in lines:
        if fits(line, 0, "X|U|R|F (|[ =") and (letter := letter_in(line[:2])):
            name, others = line[0].text, [other for other in lines if other and other is not line]
            equations = [s for s in others if not (head := head_of(s)) or head.name in words(s[1:])]
            driven = name.lower() in all_words(filter(has_equals, equations))
            if driven and all_words(others).isdisjoint((name, letter)):
                raise line[0].error(
                    f"{name}({letter}) is an input's transform, which only a transfer function takes. "
                    f"Give {name.lower()} as a formula in time; %%transform finds it."
                )


def _sorted(statements: list[list[Token]], letter: str, names: Names) -> tuple[_Named, _Named]:
    """The formula of each transfer function, and each other definition, whose name is added to `names`."""
    formulas: _Named = {}
    definitions: _Named = {}
    variable, taken = names.variable, (OUTPUT, letter, names.variable)
    for statement in filter(None, (_without_region(statement, letter) for statement in statements)):
        sides, head, timed = split(statement, "op", "="), head_of(statement), variable in words(statement)
        if has_equals(statement) and letter_in(sides[0]) == letter:
            name = head.name if head else "H"
            formula, *others = [side for side in sides[1:] if not letter_in(side)] or sides[-1:]
            if others or name in formulas:
                raise statement[0].error(f"{name} is given twice. Keep one formula for it.")
            formulas[name] = formula
        elif head and head.name not in (*taken, *definitions) and not (timed and names.inputs):
            if head.bracket and not head.is_at(variable):
                raise head.bracket.error(f"An input is a formula in {variable}. Write that here.")
            definitions[head.name] = statement
            (names.inputs if timed else names.parameters).add(head.name)
        else:
            raise EquationError(
                "A transfer function stands for a causal system at rest, so it takes only parameters and one "
                f"input, as in x({variable}) = …. For anything more, write the equation in time.",
                span_of(statement),
            )
    while held := [name for name in names.parameters if _varies(definitions.get(name), letter, formulas)]:
        names.parameters -= {*held}  # N = s + 2 is N(s) = s + 2
        formulas |= {name: definitions.pop(name)[2:] for name in sorted(held)}
    return formulas, definitions


def _varies(definition: Tokens | None, letter: str, formulas: _Named) -> bool:
    held = words(definition[2:]) if definition else set()
    return any(word in (letter, *formulas) or (word[0] == letter and word[1].isupper()) for word in held)
