"""Trees that hold matrices → one value for each entry. The size of an unknown vector comes from its use."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import sympy

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.notation import tree
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.values import Value, Varying
from expconv_nb.notation.tree import Name, Node, Reference

Grid = list[list[Value]]  # a number is 1×1, and a vector may be a row or a column, whichever fits
_SYMBOLIC_INVERSE = 4  # rows


@dataclass
class Matrices:
    evaluate: Evaluator
    vectors: dict[str, tuple[str, ...]] = field(default_factory=dict)  # each unknown vector's components
    _sized: set[str] = field(default_factory=set)
    _defined: dict[str, Grid] = field(default_factory=dict)

    def find_sizes(self, statements: Sequence[Sequence[Node]]) -> None:
        """One statement may show a size that another needs. Any true error comes again when it is read."""
        for _ in range(2):
            for sides in statements:
                if self._open(sides) and any(map(self.holds_matrix, sides)):
                    try:
                        self._alike(sides, "equated")
                    except EquationError:
                        continue
        self._sized.update(self.evaluate.names.unknowns)

    def entries(self, sides: Sequence[Node]) -> list[tuple[Value, ...]]:
        """The sides of one equation for each entry."""
        grids = self._alike(sides, "equated")
        if len(grids[0]) > 1 < len(grids[0][0]):
            raise EquationError("The unknown must be a vector. For a fundamental matrix, see .transition.")
        return list(zip(*map(_flat, grids), strict=True))

    def holds_matrix(self, node: Node, seen: tuple[str, ...] = ()) -> bool:
        definitions = self.evaluate.definitions
        for part in tree.walk(node):
            name = part.name if isinstance(part, Name | Reference) else ""
            if isinstance(part, tree.Matrix) or name in self.vectors:
                return True
            defined = name in definitions and name not in seen and not self._is_sequence(name)
            if defined and (name in self._defined or self.holds_matrix(definitions[name], (*seen, name))):
                return True
        return False

    def _is_sequence(self, name: str) -> bool:
        """Whether its row is a finite sequence, as in u[n] = [1, 2, 3]."""
        names, node = self.evaluate.names, self.evaluate.definitions[name]
        node = node.formula if isinstance(node, tree.Repeated) else node
        row = isinstance(node, tree.Matrix) and len(node.rows) == 1
        return row and names.discrete and name in names.inputs and Name(names.variable) not in tree.walk(node)

    def _open(self, node: object) -> list[str]:
        """The unknowns outside any matrix whose sizes are not known yet."""
        if isinstance(node, tree.Matrix):
            return []
        if isinstance(node, Reference):
            unknowns = self.evaluate.names.unknowns
            component = node.name.rpartition("_")[0] in unknowns and node.name[-1].isdigit()
            return [node.name] * (node.name in unknowns and node.name not in self._sized and not component)
        parts = tree.children(node) if isinstance(node, Node) else node
        assert isinstance(parts, Iterable)
        return [name for part in parts for name in self._open(part)]

    def _settle(self, node: Node, size: int) -> None:
        for name in dict.fromkeys(self._open(node)):
            self._sized.add(name)
            if size > 1:
                limits.check(size, limits.UNKNOWNS, "unknowns")
                self.vectors[name] = tuple(f"{name}_{index + 1}" for index in range(size))
                self.evaluate.names.unknowns += self.vectors[name]

    def _grid(self, node: Node) -> Grid:
        if not self.holds_matrix(node):
            return [[self.evaluate(node)]]
        try:
            return self._composed(node)
        except EquationError as error:
            raise self.evaluate.placed(error, node) from None

    def _composed(self, node: Node) -> Grid:
        match node:
            case tree.Matrix(rows=rows) if not any(self.holds_matrix(e) for row in rows for e in row):
                return [list(map(self.evaluate, row)) for row in rows]
            case Name(name=name) | Reference(name=name) if name in self.vectors | self.evaluate.definitions:
                return self._named(node)
            case tree.Sum(terms=terms):
                return self._total(terms)
            case tree.Product(factors=factors):
                return self._product(factors)
            case tree.Quotient(top=top, bottom=bottom) if not self.holds_matrix(bottom):
                return self._product([tree.Quotient(tree.Number(1), bottom, span=node.span), top])
            case tree.Power(base=base, exponent=exponent) if self.holds_matrix(base):
                return self._power(self._grid(base), exponent)
        raise EquationError(
            "A matrix can be added, multiplied, transposed or inverted, but cannot stand here. "
            "Write this entry by entry."
        )

    def _named(self, node: Name | Reference) -> Grid:
        evaluate, name = self.evaluate, node.name
        if name in self.vectors:
            return [[evaluate(replace(node, name=part))] for part in self.vectors[name]]
        if name not in self._defined:
            if name in evaluate.used:
                raise EquationError(f"{name} is defined in terms of itself. Give it a value.")
            evaluate.used.add(name)
            try:
                self._defined[name] = self._grid(evaluate.definitions[name])
            except EquationError:
                evaluate.used.remove(name)
                raise
        if isinstance(node, Name) and name not in evaluate.names.inputs:
            return self._defined[name]
        return [[self._entry_at(node, entry) for entry in row] for row in self._defined[name]]

    def _entry_at(self, node: Name | Reference, entry: Value) -> Value:
        """An entry of an input, shifted or differentiated as `node` has it."""
        if isinstance(node, Reference) and node.argument:
            self.evaluate(node.argument)  # so that its parameters count as used
        signal = self.evaluate.functions.forcing(entry)
        signal = signal.switched_on(0) if self.evaluate.at_rest else signal
        return replace(self.evaluate, known={**self.evaluate.known, node.name: signal}, probed=None)(node)

    def _alike(self, nodes: Sequence[Node], verb: str) -> list[Grid]:
        """Terms, or sides, all in one shape. A 0 has any."""
        grids = {i: self._grid(node) for i, node in enumerate(nodes) if self.holds_matrix(node)}
        model: Grid = next(iter(grids.values()), [[0]])
        for index, node in enumerate(nodes):
            if index not in grids:
                self._settle(node, len(_flat(model)))
                grids[index] = self._grid(node)
        found = []
        for index, node in enumerate(nodes):
            grid: Grid = [[0] * len(row) for row in model] if grids[index] == [[0]] else grids[index]
            grid = _transposed(grid) if _shape(grid) != _shape(model) and _is_vector(grid) else grid
            if _shape(grid) != _shape(model):
                fix = "Give each the same size, and each matrix or vector its entries."
                if _shape(grid) == (1, 1) and not _is_vector(model):
                    fix = "Give an identity matrix its entries; and write a column with ;, as in B = [0; 1]."
                raise EquationError(
                    f"The shapes do not match: {_described(model)} and {_described(grids[index])} cannot be "
                    f"{verb}. {fix}",
                    node.span,
                )
            found.append(grid)
        return found

    def _total(self, terms: list[tuple[int, Node]]) -> Grid:
        grids = self._alike([term for _, term in terms], "added")
        signed = [self._times([[sign]], grid) for (sign, _), grid in zip(terms, grids, strict=True)]
        total = self.evaluate.functions.total
        return [list(map(total, _transposed(list(rows)))) for rows in zip(*signed, strict=True)]

    def _product(self, factors: list[Node]) -> Grid:
        """The product from the right, since an operator acts on all that follows it."""
        grids = {i: self._grid(node) for i, node in enumerate(factors) if self.holds_matrix(node)}
        tables = [i for i, grid in grids.items() if _shape(grid) != (1, 1)]
        for index, node in enumerate(factors):
            if index not in grids:
                if before := [grids[i] for i in tables if i < index]:
                    name = self.evaluate.names.unspecified
                    if getattr(node, "name", "") == name and not _is_vector(before[-1]):
                        raise EquationError(
                            f"{name} is not defined, and only one input may lack a formula, not a vector of "
                            f"them. Define it, as in {name} = [1; 0]."
                        )
                    self._settle(node, len(before[-1][0]))
                elif tables and not _is_vector(grids[tables[0]]):
                    self._settle(node, len(grids[tables[0]]))
                grids[index] = self._grid(node)
        result = grids[len(factors) - 1]
        for index in reversed(range(len(factors) - 1)):
            result = self._times(grids[index], result)
        return result

    def _times(self, left: Grid, right: Grid) -> Grid:
        multiply, total = self.evaluate.functions.multiply, self.evaluate.functions.total
        if _shape(left) == (1, 1):
            return [[multiply(left[0][0], entry) for entry in row] for row in right]
        if _shape(right) == (1, 1):
            return [[multiply(entry, right[0][0]) for entry in row] for row in left]
        if len(left[0]) != len(right):
            if len(right) == 1 and len(right[0]) == len(left[0]):
                right = _transposed(right)
            elif len(left[0]) == 1 and len(left) == len(right) and not _is_vector(right):
                left = _transposed(left)
            else:
                raise EquationError(
                    f"The shapes do not match: {_described(left)} cannot multiply {_described(right)}. "
                    "The first needs a column for each row of the second."
                )
        columns = _transposed(right)
        limits.spend(len(left) * len(columns))
        return [[total(list(map(multiply, row, column))) for column in columns] for row in left]

    def _power(self, base: Grid, exponent: Node) -> Grid:
        if exponent == Name("T") and "T" not in self.evaluate.definitions:
            return _transposed(base)
        if exponent == Name("T"):
            self.evaluate.notes.append("T has a value, so ^T is read as a power. For a transpose, rename T.")
        count = self.evaluate(exponent)
        if not isinstance(count, int) or len(base) != len(base[0]):
            raise EquationError(
                "Only a square matrix has powers, and only whole ones. For a transpose, write ^T."
            )
        limits.check(abs(count), limits.UNKNOWNS, "for the power of a matrix")
        base = _inverse(base) if count < 0 else base
        result: Grid = [[int(i == j) for j in range(len(base))] for i in range(len(base))]
        for _ in range(abs(count)):
            result = self._times(base, result)
        return result


def _inverse(grid: Grid) -> Grid:
    entries = [entry for entry in _flat(grid) if not isinstance(entry, Varying)]
    if len(entries) < len(grid) ** 2:
        raise EquationError("Only a constant matrix can be inverted. Multiply the equation by it.")
    if any(isinstance(entry, exact.Symbolic) for entry in entries):
        limits.check(len(grid), _SYMBOLIC_INVERSE, "rows for the inverse of a matrix with symbols or surds")
    try:
        inverse = sympy.Matrix(len(grid), len(grid), list(map(exact.to_sympy, entries))).inv()
    except ValueError:
        raise EquationError("This matrix is singular, so it has no inverse. Check its entries.") from None
    return [list(map(exact.from_sympy, row)) for row in inverse.tolist()]


def _flat(grid: Grid) -> list[Value]:
    return [entry for row in grid for entry in row]


def _transposed(grid: Grid) -> Grid:
    return [list(column) for column in zip(*grid, strict=True)]


def _shape(grid: Grid) -> tuple[int, int]:
    return len(grid), len(grid[0])


def _is_vector(grid: Grid) -> bool:
    return 1 in _shape(grid)


def _described(grid: Grid) -> str:
    if not _is_vector(grid):
        return "a {}×{} matrix".format(*_shape(grid))
    return f"a vector of size {len(_flat(grid))}" if _flat(grid)[1:] else "a single number"
