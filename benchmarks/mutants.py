"""Count the random mutants of the reader's conditions that change no recorded reading.

    python benchmarks/mutants.py [how many] [seed]

A mutant drops one operand of an `and` or `or`, or negates or forces a test. All are compiled in at once, each
behind a switch, and each is tried only on the texts that reach it. One that survives is equivalent to the
reader, or shows which text tests/notation/readings/ lacks. So does one that runs only on import.
"""

import ast
import copy
import random
import signal
import sys
from dataclasses import dataclass
from importlib.machinery import SourceFileLoader
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
READER = ROOT / "expconv_nb" / "notation"
PATIENCE = 2  # seconds of CPU for one text, after which a mutant is taken to loop


@dataclass(frozen=True)
class Mutant:
    path: Path
    line: int
    column: int
    condition: str
    change: str

    def __str__(self):
        return f"{self.path.relative_to(READER)}:{self.line}: {self.change}, in `{self.condition}`"


class Switch:
    """The number of the mutant that is on, and those that the present text has reached."""

    def __init__(self):
        self.mutants, self.on, self.reached = [], None, set()

    def __call__(self, number):
        self.reached.add(number)
        return number == self.on


SWITCH = Switch()


class Mutator(ast.NodeTransformer):
    def __init__(self, path):
        self.path = path

    def switched(self, plain, node, changes):
        for change, mutated in changes:
            on = ast.Call(ast.Name("_switch", ast.Load()), [ast.Constant(len(SWITCH.mutants))], [])
            SWITCH.mutants.append(
                Mutant(self.path, plain.lineno, plain.col_offset, ast.unparse(plain), change)
            )
            node = ast.IfExp(on, mutated, node)
        return node

    def visit_BoolOp(self, node):
        plain, changes = copy.deepcopy(node), []
        for i, operand in enumerate(plain.values):
            rest = plain.values[:i] + plain.values[i + 1 :]
            changes.append(
                (f"drop `{ast.unparse(operand)}`", ast.BoolOp(plain.op, rest) if rest[1:] else rest[0])
            )
        return self.switched(plain, self.generic_visit(node), changes)

    def tested(self, plain, node):
        if isinstance(plain, ast.Constant) or ast.unparse(plain) == "TYPE_CHECKING":
            return node
        forced = [(f"force {truth}", ast.Constant(truth)) for truth in (True, False)]
        return self.switched(plain, node, [*forced, ("negate", ast.UnaryOp(ast.Not(), plain))])

    def visit_If(self, node):
        plain = copy.deepcopy(node.test)
        node.test = self.tested(plain, self.generic_visit(node).test)
        return node

    visit_IfExp = visit_While = visit_If

    def visit_comprehension(self, node):
        plain = copy.deepcopy(node.ifs)
        node.ifs = list(map(self.tested, plain, self.generic_visit(node).ifs))
        return node


def compile_with(mutator):
    """Import the reader with its mutants in it, and leave no trace in __pycache__."""
    get_code = SourceFileLoader.get_code

    def mutated(loader, name):
        path = Path(loader.path)
        if READER not in path.parents:
            return get_code(loader, name)
        sys.modules[name]._switch = SWITCH
        module = mutator(path).visit(ast.parse(path.read_text(encoding="utf-8")))
        return compile(ast.fix_missing_locations(module), path, "exec")

    SourceFileLoader.get_code = mutated
    sys.path[:0] = [str(ROOT), str(ROOT / "tests")]
    import readings

    return readings


def caches():
    modules = [module for name, module in sys.modules.items() if name.startswith("expconv_nb.notation")]
    return {value for module in modules for value in vars(module).values() if hasattr(value, "cache_clear")}


def outcome(read, line, remembered):
    """The reading of a text, or the name of the exception that it ends in."""
    for cache in remembered:
        cache.cache_clear()
    SWITCH.reached = set()
    signal.signal(signal.SIGVTALRM, _give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0 if SWITCH.on is None else PATIENCE)
    try:
        return read(line)
    except Exception as error:
        return type(error).__name__
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def _give_up(*_):
    raise TimeoutError


def main(count=60, seed=0):
    readings, trials = compile_with(Mutator), []
    remembered = {*caches(), readings.setting_of}
    in_order = sorted(range(len(SWITCH.mutants)), key=lambda number: SWITCH.mutants[number].path)
    drawn = random.Random(seed).sample(in_order, min(count, len(in_order)))
    for line, lines in (entry for path in readings.FILES for entry in readings.recorded(path) if entry[1]):
        if outcome(readings.reading, line, remembered) != lines:
            sys.exit(f"With no mutant, this is not read as recorded: {line}")
        trials.append((line, lines, SWITCH.reached.intersection(drawn)))
    random.Random(seed).shuffle(trials)
    survivors = 0
    for number in drawn:
        SWITCH.on = number
        reaching = (trial for trial in trials if number in trial[2])
        if all(outcome(readings.reading, line, remembered) == lines for line, lines, _ in reaching):
            survivors += 1
            print(SWITCH.mutants[number], flush=True)
    print(
        f"{survivors} of {len(drawn)} survive, drawn from {len(in_order)} and tried on {len(trials)} texts."
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
