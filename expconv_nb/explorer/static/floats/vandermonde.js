// The method: each signal is a Vandermonde system V·A = B, and a convolution joins their roots.
// As in method/vandermonde.py, B is held as a numerator N over the polynomial P of the roots.

import {
  abs,
  add,
  complex,
  evaluate,
  factorial,
  magnitude,
  minus,
  multiply,
  over,
  quotient,
  raised,
  same,
  scaled,
  shift,
  sum,
  taylor,
  times,
  upTo,
} from "./algebra.js";
import { cofactor, join, paired, polynomial, root } from "./roots.js";
import { derivative, ROUNDING, total, valueAt } from "./signals.js";

/**
 * @typedef {import("./algebra.js").Complex} Complex
 * @typedef {import("./algebra.js").Poly} Poly
 * @typedef {import("./roots.js").Root} Root
 * @typedef {import("./signals.js").Signal} Signal
 * @typedef {{roots: Root[], numerator: Poly, delay: number}} System
 */

/** @type {(p: Poly, values: number[]) => Poly} N, for the polynomial p and the right side `values`. */
export const numerator = (p, values) => p.slice(1).map((_, i) => sum(values.map((b, j) => b * (p[i + 1 + j] ?? 0))));

/** @type {(a: System, b: System, discrete: boolean) => System} In discrete time, V's own answer is a sample late. */
export const convolved = (a, b, discrete) => ({
  roots: join(a.roots, b.roots),
  numerator: multiply(a.numerator, b.numerator),
  delay: a.delay + b.delay - Number(discrete),
});

/** @type {(a: System, b: System) => System} The sum of two with one delay, and no root in common. */
export const added = (a, b) => ({
  roots: [...a.roots, ...b.roots],
  numerator: add(multiply(a.numerator, polynomial(b.roots)), multiply(b.numerator, polynomial(a.roots))),
  delay: a.delay,
});

/**
 * B, the first derivatives or values of the solution.
 * @param {System} system
 */
export function rightSide({ roots, numerator: top }) {
  const p = polynomial(roots);
  const series = quotient(shift(top, p.length - 1), p);
  return upTo(p.length - 1).map((i) => series[p.length - 2 - i] ?? 0);
}

/**
 * A's entries for one root r of multiplicity m: the first m Taylor coefficients of N/(P/(x - r)^m), reversed.
 * @param {System} system
 * @param {Root} at
 */
export function weightsAt({ roots, numerator: top }, at) {
  const below = cofactor(roots, at);
  const series = upTo(at.count).map((j) => over(evaluate(taylor(top, j), at), below));
  const sizes = upTo(at.count).map((j) => magnitude(taylor(top, j), at) / abs(below));
  // Each other root's factor is gap·(1 + (x - r)/gap), and `below` has taken care of the gap.
  for (const other of at.count > 1 ? roots.filter((r) => r !== at) : []) {
    const gap = minus(at, other);
    for (let copy = 0; copy < other.count; copy++) {
      for (let j = 1; j < at.count; j++) {
        series[j] = minus(series[j], over(series[j - 1], gap));
        sizes[j] += sizes[j - 1] / abs(gap);
      }
    }
  }
  return series.map((weight, j) => ({ weight, error: sizes[j] * (ROUNDING + at.doubt) })).reverse();
}

/**
 * The solution. Mode number j of a root r is τ^j/j! · e^(rτ), or binom(τ, j) · r^(τ - j).
 * @param {System} system
 * @param {boolean} discrete
 * @returns {Signal}
 */
export function solution(system, discrete) {
  const { roots, numerator: top, delay } = system;
  const excess = quotient(top, polynomial(roots));
  const impulses = excess.map((weight, k) =>
    discrete ? { at: delay - 1 - k, order: 0, weight } : { at: delay, order: k, weight },
  );
  /** @type {Signal["waves"]} */
  const waves = [];
  for (const r of roots.filter(({ im }) => im >= 0)) {
    let falling = [1];
    weightsAt(system, r).forEach(({ weight, error }, j) => {
      if (discrete && !abs(r))
        return void impulses.push({ at: delay + j, order: 0, weight: Math.abs(weight.re) > error ? weight.re : 0 });
      const share = scaled(discrete ? raised(r, -j) : complex(1), (r.im ? 2 : 1) / factorial(j));
      falling.forEach((c, power) => {
        const by = scaled(share, c);
        if (c) waves.push({ root: r, power, delay, weight: times(weight, by), error: error * abs(by) });
      });
      falling = multiply(falling, [discrete ? -j : 0, 1]);
    });
  }
  return total([{ waves, impulses }]);
}

/**
 * The systems whose solutions sum to a signal: one for each root or pair at each delay, and each impulse.
 * @param {Signal} signal
 * @param {boolean} discrete
 * @returns {System[]}
 */
export function systemsOf({ waves, impulses }, discrete) {
  const alive = waves.filter(({ weight }) => abs(weight) !== 0);
  const groups = alive.map((wave) =>
    alive.filter((other) => other.delay === wave.delay && same(other.root, wave.root)),
  );
  const modal = groups
    .filter(([first], i) => first === alive[i])
    .map((group) => {
      const [{ root: value, delay }] = group;
      const roots = paired([root(value, 1 + Math.max(...group.map(({ power }) => power)))]);
      const p = polynomial(roots);
      /** @type {Signal} */
      let part = { waves: group, impulses: [] };
      const values = upTo(p.length - 1).map((k) => {
        if (k && !discrete) part = derivative(part);
        return valueAt(part, delay + (discrete ? k : 0), discrete);
      });
      return { roots, numerator: numerator(p, values), delay };
    });
  const kicks = impulses.map(({ at, order, weight }) => ({
    roots: [],
    numerator: shift([weight], order),
    delay: at + Number(discrete),
  }));
  return [...modal, ...kicks];
}
