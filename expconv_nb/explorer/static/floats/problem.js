// A problem as explorer/float_problem.py sends it, solved for the values of its sliders.

import { abs, add, complex, insist, multiply, quotient, same, shift, solveLinear, sum, upTo } from "./algebra.js";
import { join, paired, polynomial, root, rootsOf, sharedRoots, without } from "./roots.js";
import { tidy } from "./sequences.js";
import { derivative, switchedOn, total, valueAt } from "./signals.js";
import { added, convolved, numerator, solution, systemsOf } from "./vandermonde.js";

/**
 * @typedef {import("./algebra.js").Complex} Complex
 * @typedef {import("./algebra.js").Poly} Poly
 * @typedef {import("./roots.js").Root} Root
 * @typedef {import("./signals.js").Signal} Signal
 * @typedef {import("./vandermonde.js").System} System
 * @typedef {import("../scene.js").Label} Label
 * @typedef {import("../scene.js").Setting} Setting
 * @typedef {number | string | [name: string, ...any[]]} Tree
 * @typedef {Record<"growth" | "frequency" | "phase" | "weight", Tree>} Shape
 * @typedef {object} Forcing
 * @property {(Shape & {power: number, sine: boolean, onset: Tree | null})[]} waves
 * @property {{at: Tree, order: number, weight: Tree}[]} impulses
 * @typedef {{unknown: number, order: number, point: Tree, side: string, weight: Tree}} Sample
 * @typedef {{discrete: boolean, parameters: Record<string, number>, assumed: Tree[][]}} Common
 * @typedef {Common & {signals: Forcing[]}} Convolution
 * @typedef {object} Equations  matrix⁻¹ = adjugate/determinant, with the `roots` if no parameter moves them.
 * @property {[Complex, number][] | null} roots
 * @property {Tree[]} determinant
 * @property {Tree[][][]} matrix
 * @property {Tree[][][]} adjugate
 * @property {string[]} left_parameters
 * @property {number[]} depths  For each unknown, how many derivatives or values make up its state.
 * @property {number[]} bases  For each recurrence, the shift that x⁰ stands for.
 * @property {boolean} lowest_terms  Whether it was typed as H(s), in which a zero cancels a pole.
 * @property {number} start
 * @property {number[]} firsts  Where each equation starts to hold.
 * @property {number} shown_from
 * @property {boolean} at_rest
 * @property {string[]} unknowns
 * @property {Forcing[]} forcings
 * @property {Forcing | null} input
 * @property {{row: number, order: number, delay: Tree, weight: Tree}[]} drives
 * @property {{key: string, label: Label, terms: Sample[], value: Tree}[]} conditions
 * @property {string[]} constants
 * @property {Label | null} right_side
 * @typedef {Convolution | Common & Equations} Problem
 */

/** A sum this small beside its terms is zero, as 0.1 + 0.2 − 0.3 is for the reader who typed it. */
const ROUNDING = 1e-15;

/** @type {Map<string, (...values: number[]) => number>} */
const FUNCTIONS = new Map(
  Object.entries({
    Add: (/** @type {number[]} */ ...terms) => (Math.abs(sum(terms)) < ROUNDING * sum(terms.map(Math.abs)) ? 0 : sum(terms)),
    Mul: (/** @type {number[]} */ ...factors) => factors.reduce((a, b) => a * b),
    Pow: Math.pow,
    Abs: Math.abs,
    exp: Math.exp,
    log: Math.log,
    sin: Math.sin,
    cos: Math.cos,
    tan: Math.tan,
    acos: Math.acos,
    atan: Math.atan,
  }),
);

/** The numbers of a problem, for some values of its parameters. */
export class Values {
  /**
   * @param {Problem} problem
   * @param {Setting["values"]} values
   */
  constructor(problem, values) {
    this.discrete = problem.discrete;
    this.parameters = { ...problem.parameters, ...values };
  }

  /** @type {(tree: Tree) => number} */
  of = (tree) => {
    if (typeof tree === "number") return tree;
    const value =
      typeof tree === "string" ? this.parameters[tree] : FUNCTIONS.get(tree[0])?.(...tree.slice(1).map(this.of));
    insist(value !== undefined && Number.isFinite(value));
    return value;
  };

  /**
   * @param {Forcing} forcing
   * @param {number} start
   */
  signal({ waves, impulses }, start) {
    const { of } = this;
    const forcing = {
      waves: waves.map((wave) => ({
        ...wave,
        growth: of(wave.growth),
        frequency: of(wave.frequency),
        phase: of(wave.phase),
        weight: of(wave.weight),
        onset: wave.onset === null ? null : of(wave.onset),
      })),
      impulses: impulses.map(({ at, order, weight }) => ({ at: of(at), order, weight: of(weight) })),
    };
    return switchedOn(forcing, start, this.discrete);
  }
}

/**
 * The convolution of all the signals, of all but the last, and the last.
 * @param {Convolution} problem
 * @param {Values} values
 */
export function convolve({ signals, discrete }, values) {
  const factors = signals.map((forcing) => {
    const instants = [
      ...forcing.waves.flatMap(({ onset }) => onset ?? []),
      ...forcing.impulses.map(({ at }) => at),
    ].map(values.of);
    // With such a step, a wave that has none may have been typed for the past.
    insist(forcing.waves.every(({ onset }) => onset !== null) || instants.every((at) => at > Number(discrete)));
    const start = Math.min(0, ...instants);
    return { start, signal: values.signal(forcing, start) };
  });
  /** @type {System[][]} */
  const products = [[{ roots: [], numerator: [1], delay: Number(discrete) }]];
  for (const { signal } of factors) {
    const parts = gathered(systemsOf(signal, discrete), () => true, added);
    const all = products[0].flatMap((a) => parts.map((b) => convolved(a, b, discrete)));
    products.unshift(gathered(all, haveOneMatrix, (a, b) => ({ ...a, numerator: add(a.numerator, b.numerator) })));
  }
  const [result, held] = products
    .slice(0, 2)
    .map((systems) => total(systems.map((system) => solution(system, discrete))));
  const starts = factors.map(({ start }) => start);
  const [start, flipped] = [sum(starts), factors[factors.length - 1].signal];
  return {
    systems: products[0],
    result: discrete ? tidy(result, start, signals.length) : result,
    held,
    flipped,
    start,
  };
}

/** @type {(a: System, b: System) => boolean} */
const haveOneMatrix = (a, b) =>
  a.roots.length === b.roots.length && a.roots.every((r) => b.roots.some((s) => same(r, s) && r.count === s.count));

/**
 * Combine the systems that have one delay and are alike, so that pulses do not multiply.
 * @param {System[]} systems
 * @param {(a: System, b: System) => boolean} alike
 * @param {(a: System, b: System) => System} combine
 */
function gathered(systems, alike, combine) {
  /** @type {System[]} */
  const kept = [];
  for (const system of systems) {
    const i = kept.findIndex((other) => other.delay === system.delay && alike(other, system));
    if (i < 0) kept.push(system);
    else kept[i] = combine(kept[i], system);
  }
  return kept;
}

/** @type {(row: Poly[]) => number} The lowest power that any of these polynomials has. */
const lowestPower = (row) => Math.min(...row.map((entry) => entry.findIndex(Boolean)).filter((power) => power >= 0));

/** Equations with their conditions. Each unknown is found when it is asked for. */
export class Solved {
  /**
   * @param {Common & Equations} problem
   * @param {Values} values
   * @param {Setting} setting
   */
  constructor(problem, values, setting) {
    const { discrete, bases, conditions } = problem;
    const numbers = (/** @type {Tree[][][]} */ rows) => rows.map((row) => row.map((entry) => entry.map(values.of)));
    const [order, determinant] = [sum(problem.depths), problem.determinant.map(values.of)];
    const lead = determinant[determinant.length - 1];
    insist(lead !== 0);
    this.problem = problem;
    this.values = values;
    const matrix = numbers(problem.matrix);
    this.adjugate = numbers(problem.adjugate).map((row) => row.map((entry) => entry.map((c) => c / lead)));
    const dragged = setting.roots && join([], paired(setting.roots.map(([re, im]) => root(complex(re, im)))));
    const found =
      dragged ?? problem.roots?.map(([value, count]) => root(value, count)) ?? rootsOf(determinant, discrete);
    /** A recurrence has a zero root for each value that is free before it holds. */
    const ofOrder = (/** @type {number} */ wanted) => {
      const others = found.filter((r) => !discrete || abs(r));
      const zeros = wanted - sum(others.map(({ count }) => count));
      insist(discrete ? zeros >= 0 : zeros === 0);
      return zeros ? [...others, root(complex(0), zeros)] : others;
    };
    this.roots = ofOrder(order);
    /** @type {Poly[][]} */
    this.matrix = dragged ? [[polynomial(this.roots).map((c) => c * matrix[0][0][order])]] : matrix;
    // A coefficient of zero takes the lowest shift out of a recurrence, and a zero root with it.
    const typedBases = this.matrix.map((row, i) => (discrete ? Math.min(0, bases[i] + lowestPower(row)) : 0));
    this.extra = sum(typedBases) - sum(bases);
    this.typedRoots = ofOrder(order - this.extra);
    /** @type {Poly} The factor that H's numerator and denominator have lost. */
    this.cancelled = [1];
    const points = conditions.flatMap(({ terms }) => terms.map(({ point }) => values.of(point)));
    this.start = discrete || !points.length ? problem.start : Math.min(...points);
    this.last = Math.max(this.start, ...points);
    this.firsts = discrete ? problem.firsts : bases.map(() => this.start);
    this.inputs = problem.forcings.map((forcing, row) => systemsOf(values.signal(forcing, this.firsts[row]), discrete));
    // The solver's order of the modes, and so of the constants, is known only for roots like these.
    insist(!problem.constants.length || order <= 2 || dragged);
    const demands = problem.constants.length ? this.constants(setting) : this.conditions(setting);
    this.state = demands.length ? this.fit(demands) : upTo(order).map(() => 0);
    if (problem.lowest_terms) this.cancel(Boolean(dragged));
  }

  /**
   * Take out the poles that are zeros too, as reading H(s) with these values would.
   * @param {boolean} dragged  A dragged root belongs to the equation, and stays.
   */
  cancel(dragged) {
    const { problem, values } = this;
    const tops = this.kernels(0).map(({ numerator }) => numerator);
    insist(tops.some((top) => top.some(Boolean)));
    const poles = dragged ? rootsOf(problem.determinant.map(values.of), problem.discrete) : this.typedRoots;
    const shared = sharedRoots(
      poles.filter((r) => !problem.discrete || abs(r)),
      tops,
    );
    if (!shared.length) return;
    // Both the dragged roots and the conditions are those of the equation that had these poles.
    insist(!dragged && !this.state.some(Boolean));
    this.cancelled = polynomial(shared);
    this.roots = without(this.roots, shared);
    this.typedRoots = without(this.typedRoots, shared);
  }

  /**
   * The input's systems, each joined with the equation's.
   * @param {number} unknown
   */
  augmented(unknown) {
    const { discrete, bases, input } = this.problem;
    if (input && this.cancelled.length > 1) {
      // The right side still has the cancelled factor, so the response is found from the input itself.
      const systems = systemsOf(this.values.signal(input, 0), discrete);
      return this.kernels(unknown).flatMap((kernel) => systems.map((system) => convolved(kernel, system, discrete)));
    }
    return this.inputs.flatMap((systems, row) => {
      const kernel = {
        roots: this.roots,
        numerator: this.adjugate[unknown][row],
        delay: Number(discrete) + bases[row],
      };
      return kernel.numerator.some(Boolean) ? systems.map((system) => convolved(kernel, system, discrete)) : [];
    });
  }

  /** @param {number} unknown */
  zeroState(unknown) {
    const { discrete, bases } = this.problem;
    const signal = total(this.augmented(unknown).map((system) => solution(system, discrete)));
    return discrete ? tidy(signal, this.start, Math.max(0, -Math.min(...bases))) : signal;
  }

  /**
   * The zero-input system.
   * @param {number} unknown
   * @param {number[]} state  The first derivatives or values of each unknown in turn.
   * @returns {System}
   */
  free(unknown, state = this.state) {
    const own = this.problem.depths.map((depth, i) => state.slice(this.offset(i), this.offset(i) + depth));
    const kicks = this.matrix.map((row) => row.map((entry, i) => numerator(entry, own[i])).reduce(add));
    const top = this.adjugate[unknown].map((entry, row) => multiply(entry, kicks[row])).reduce(add);
    return { roots: this.roots, numerator: quotient(top, this.cancelled), delay: this.start };
  }

  /** @param {number} unknown */
  offset(unknown) {
    return sum(this.problem.depths.slice(0, unknown));
  }

  /**
   * The systems whose solutions sum to the impulse response: one for each delay of the input.
   * @param {number} unknown
   * @returns {System[]}
   */
  kernels(unknown) {
    const { discrete, bases, drives } = this.problem;
    const acting = drives.filter(({ weight }) => this.values.of(weight));
    const all = acting.length ? acting : [drives[0] ?? { row: this.driven, order: 0, delay: 0, weight: 1 }];
    return [...new Set(all.map(({ delay }) => this.values.of(delay)))].map((delay) => {
      const mine = all.filter((drive) => this.values.of(drive.delay) === delay);
      const powers = mine.map(({ row, order }) => order - bases[row] - this.extra);
      const lowest = discrete ? Math.min(...powers) : 0;
      const parts = mine.map(({ row, weight }, i) =>
        multiply(this.adjugate[unknown][row], shift([this.values.of(weight)], powers[i] - lowest)),
      );
      const top = quotient(parts.reduce(add), this.cancelled);
      return { roots: this.typedRoots, numerator: top, delay: delay + Number(discrete) - lowest };
    });
  }

  /** The first equation that has an input. */
  get driven() {
    const acts = (/** @type {Forcing} */ { waves, impulses }) =>
      [...waves, ...impulses].some(({ weight }) => this.values.of(weight));
    return Math.max(0, this.problem.forcings.findIndex(acts));
  }

  /**
   * @typedef {object} Demand  What a condition or a constant asks.
   * @property {(signal: (unknown: number) => Signal, state: number[]) => number} measure
   * @property {number} value
   */

  /**
   * @param {Setting} setting
   * @returns {Demand[]}
   */
  conditions(setting) {
    const [{ discrete, depths, conditions }, { of }] = [this.problem, this.values];
    /** @type {(sample: Sample) => Demand["measure"]} */
    const measure =
      ({ unknown, order, point, side }) =>
      (signal, state) => {
        const gap = of(point) - this.start;
        const place = discrete ? gap + order : gap === 0 && side !== "+" ? order : Infinity;
        if (place < depths[unknown]) return state[this.offset(unknown) + place];
        if (discrete) return valueAt(signal(unknown), of(point) + order, true);
        insist(place === Infinity); // a higher derivative before the start depends on the input's past
        return valueAt(upTo(order).reduce(derivative, signal(unknown)), of(point), false, side === "-");
      };
    return conditions.map(({ key, terms, value }) => ({
      measure: (signal, state) => sum(terms.map((term) => of(term.weight) * measure(term)(signal, state))),
      value: setting.values[key] ?? of(value),
    }));
  }

  /**
   * Each constant is the coefficient of one mode in the first unknown: lone roots first, and cos before sin.
   * @param {Setting} setting
   * @returns {Demand[]}
   */
  constants(setting) {
    const { discrete, constants } = this.problem;
    insist(!discrete || (this.start === 0 && this.roots.every(abs)));
    const roots = this.roots.filter(({ im }) => im >= 0);
    roots.sort((a, b) => Math.sign(a.im) - Math.sign(b.im) || b.re - a.re || a.im - b.im);
    const modes = roots.flatMap((r) =>
      upTo(r.count).flatMap((power) => upTo(r.im ? 2 : 1).map((sine) => ({ r, power, sine }))),
    );
    return modes.map(({ r, power, sine }, i) => ({
      measure: (signal) => {
        const wave = signal(0).waves.find((w) => w.delay === this.start && w.power === power && same(w.root, r));
        return wave ? (sine ? -wave.weight.im : wave.weight.re) : 0;
      },
      value: setting.values[constants[i]],
    }));
  }

  /**
   * The state that meets the demands.
   * @param {Demand[]} demands
   */
  fit(demands) {
    const { discrete, depths } = this.problem;
    // A derivative is about `rate` times the one before, and these units make the columns alike in size.
    const rate = (!discrete && Math.max(...this.roots.map(abs))) || 1;
    const units = depths.flatMap((depth) => upTo(depth).map((k) => rate ** k));
    const columns = units.map((unit, i) => {
      const state = units.map((_, k) => (k === i ? unit : 0));
      return demands.map(({ measure }) => measure((unknown) => solution(this.free(unknown, state), discrete), state));
    });
    const rest = units.map(() => 0);
    const rows = demands.map(({ measure, value }, i) => [
      ...columns.map((column) => column[i]),
      value - measure((unknown) => this.zeroState(unknown), rest),
    ]);
    return solveLinear(rows).map((share, i) => share * units[i]);
  }
}
