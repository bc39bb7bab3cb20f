"""A system that is typed with no equation: a matrix, A to D, num and den, or G = 1/(s + 1)."""

import re

from expconv_nb.notation import tree
from expconv_nb.notation.lexing.runs import all_words, fits, kinds_of, split, words
from expconv_nb.notation.lexing.statements import all_uses, has_equals, head_of, uses
from expconv_nb.notation.lexing.tokens import Tokens
from expconv_nb.notation.rewriting import matrices, subscripts

_MOVING = re.compile(r"(?:D|E|Delta|nabla)[0-9]?[A-Za-z]\w*|.*_.*[nkt]\b.*")  # Dx and x_n


class Model:
    """The definitions in a text. There are no `values` where a statement may be an equation."""

    def __init__(self, tokens: Tokens, given: set[str]) -> None:
        derived = any(use.order and use.name != "delta" for use in uses(tokens))
        self.lines = [] if derived else [*filter(None, split(subscripts.joined(tokens), "separator"))]
        self.given, self.used, self.state = given, set[str](), ""
        self.values: dict[str, Tokens] = dict.fromkeys(given, ())  # a matrix with no name is under ""
        self.inputs: dict[str, str] = {}  # the variable of each
        if derived or not all(map(self._add, self.lines)):
            self.values = {}
        unused = self.values.keys() - self.used
        self.seeds = {name for name in unused if re.fullmatch("[a-z]_?0", name)}
        self.unused, self.state = unused - self.seeds, self.state or min(self.seeds, default="")[:1]

    def _add(self, line: Tokens) -> bool:
        if not (head := head_of(line)):
            if _is_table(line):
                self.values[""] = line
            self.used |= words(line) if line[1:] or _is_table(line) else set()
            return not has_equals(line)
        body, name, inside = line[head.end + 1 :], head.name, head.bracket.items if head.bracket else ()
        held = words(body)
        held |= {letter for word in held if len(word.partition("_")[0]) == 2 for letter in word[:2]}  # Ax
        self.used |= held
        if name in tuple("xurfXUR") and fits(inside, 0, "t|n|k|s|z <end>"):
            self.inputs[name] = inside[0].text
        elif kinds_of(inside) == ["number"]:
            self.state = re.sub("_?[0-9]$", "", name)
        elif inside:
            return False
        else:
            self.values[name] = body
        return name not in held and not _MOVING.fullmatch(name)

    def spare(self, letters: str) -> str:
        return next((x for x in letters if x not in all_words(self.lines) | self.given), letters)

    def _reaching(self, found: set[str]) -> set[str]:
        """These names, and all whose values are made of them."""
        more = {name for name, body in self.values.items() if words(body) & found}
        return self._reaching(found | more) if more - found else found

    def is_transfer(self, letter: str) -> bool:
        """Whether a formula in s or z stands unused. The z of z[k-1] is a signal."""
        varying = self._reaching({letter}) - self._reaching({"t", "n", "dt", "dx"})
        calls = [use.bracket for use in all_uses(self.lines) if use.name == letter and use.bracket]
        is_free = letter not in self.values and all(letter in words(call.items) for call in calls)
        return is_free and not self.state and bool(varying & self.unused)

    def lone_matrix(self, given: set[str]) -> str | None:
        tables = self._reaching(given | {name for name, body in self.values.items() if _is_table(body)})
        factors = [token for name in tables for token in self.values.get(name, ()) if not _is_table([token])]
        vague = words(factors) - {*self.values, "array", "Matrix", "T"}  # the x of b = A x may be a vector
        alone, driven = self.unused & tables, self.unused & {"u", "B", "num", "den"} - tables
        return min(alone) if len(alone) == 1 and not (vague or self.inputs or driven) else None

    def equations(self, matrix: str, discrete: bool) -> str:
        """Those of a matrix alone; or, with no `matrix`, those of A to D."""
        x, index = self.state or self.spare("xqw"), self.inputs.get("u", "n")
        now, later = (f"[{index}]", f"[{index}+1]") if discrete else ("", "'")
        start = "".join(f", {x}(0) = {name}" for name in self.seeds & self.given)
        if matrix:
            return f"{x}{later} = {matrix} {x}{now}{start}"
        u = "u" + now * bool(self.inputs)
        output = f"y{now} = C {x}{now}" + f" + D {u}" * ("D" in self.unused)
        return f"{x}{later} = A {x}{now} + B {u}, {output}{start if self.state else ', at rest'}"


def _is_table(body: Tokens) -> bool:
    return matrices.holds_matrix(body) or any(isinstance(token.tree, tree.Matrix) for token in body)
