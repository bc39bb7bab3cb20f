"""The names that an answer defines for itself, as in "where w = 1/sqrt(L C)" or "where h(t) = …"."""

from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.notation import tree
from expconv_nb.notation.tree import Aggregate, Name, Node, Reference, bound, rebuilt, walk

_MOST_PARTS = 5000
_FROM_ZERO = tree.Samples, tree.Repeated, tree.Convolution  # no substitution for the variable moves these


@dataclass
class Abbreviations:
    variable: str
    bodies: dict[str, Node] = field(default_factory=dict)

    def put_in(self, node: Any, within: tuple[str, ...] = ()) -> Any:
        """A tree, or a list of them, with each abbreviation written out. `within` are those under way."""
        if not self.bodies:
            return node
        if isinstance(node, Name | Reference) and node.name in self.bodies:
            whole = self._meaning(node, within)
        else:
            whole = rebuilt(node, lambda part: self.put_in(part, within))
        if not isinstance(whole, Node):
            return whole
        size = sum(1 for _ in islice(walk(whole), _MOST_PARTS + 1))
        limits.check(size, _MOST_PARTS, "parts in an answer with its abbreviations written out")
        return whole

    def _meaning(self, use: Name | Reference, within: tuple[str, ...]) -> Node:
        if use.name in within:
            raise EquationError(f"{use.name} is defined in terms of itself. Give it a value.", use.span)
        body: Node = self.put_in(self.bodies[use.name], (*within, use.name))
        if isinstance(use, Reference) and use.order:
            raise EquationError(f"Write out the derivative of {use.name}.", use.span)
        if not isinstance(use, Reference) or use.argument in (None, Name(self.variable)):
            return body
        argument = self.put_in(use.argument, within)
        if any(isinstance(part, _FROM_ZERO) for part in walk(body)):
            return Aggregate("value", bound(body, {self.variable: Name("_own")}), "_own", argument)
        return bound(body, {self.variable: argument})
