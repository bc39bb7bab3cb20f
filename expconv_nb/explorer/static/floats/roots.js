// The roots of a real polynomial, with their multiplicities and how far they can be trusted.

import {
  abs,
  complex,
  conjugate,
  evaluate,
  factorial,
  insist,
  magnitude,
  minus,
  multiply,
  over,
  plus,
  polar,
  raised,
  same,
  scaled,
  taylor,
  times,
  upTo,
} from "./algebra.js";

/**
 * @typedef {import("./algebra.js").Complex} Complex
 * @typedef {import("./algebra.js").Poly} Poly
 * @typedef {Complex & {count: number, doubt: number}} Root  `doubt` bounds the relative error of its modes.
 */

const EPSILON = 2 ** -52;
const MOST_ROUNDS = 200;
/** No plot follows a mode for more radians, or samples, than this. */
const LONGEST = 1000;

/** @type {(value: Complex, count?: number) => Root} */
export const root = ({ re, im }, count = 1) => ({ re, im, count, doubt: 0 });
/** @type {(roots: Root[]) => Root[]} Each complex root, and then its conjugate. */
export const paired = (roots) => roots.flatMap((r) => (r.im ? [r, { ...r, ...conjugate(r) }] : [r]));

/** @type {(roots: Root[]) => Poly} */
export const polynomial = (roots) =>
  roots
    .filter(({ im }) => im >= 0)
    .flatMap(({ re, im, count }) => upTo(count).map(() => (im ? [re * re + im * im, -2 * re, 1] : [-re, 1])))
    .reduce(multiply, [1]);

/**
 * All the roots of both; one that they share gains multiplicity, which is resonance.
 * @param {Root[]} first
 * @param {Root[]} second
 */
export function join(first, second) {
  const joined = first.map((r) => ({ ...r }));
  for (const r of second) {
    const known = joined.find((other) => same(other, r));
    if (known) known.count += r.count;
    else joined.push({ ...r });
  }
  return joined;
}

/** @type {(roots: Root[], some: Root[]) => Root[]} The roots that are left when `some` are taken out. */
export const without = (roots, some) =>
  roots
    .map((r) => ({ ...r, count: r.count - (some.find((other) => same(other, r))?.count ?? 0) }))
    .filter(({ count }) => count > 0);

/**
 * Those of `roots` that every one of the polynomials has too, as often as they all have them.
 * @param {Root[]} roots
 * @param {Poly[]} polynomials
 */
export function sharedRoots(roots, polynomials) {
  /** @type {(p: Poly, r: Root) => boolean} */
  const vanishes = (p, r) => abs(evaluate(p, r)) <= 1e-13 * magnitude(p, r);
  return roots.flatMap((r) => {
    const count = upTo(r.count).find((k) => !polynomials.every((p) => vanishes(taylor(p, k), r))) ?? r.count;
    return count ? { ...r, count } : [];
  });
}

/** @type {(roots: Root[], at: Root) => Complex} The product of (x - r)^count over the other roots. */
export const cofactor = (roots, at) =>
  roots.reduce((product, r) => (r === at ? product : times(product, raised(minus(at, r), r.count))), complex(1));

/**
 * @param {Poly} p
 * @param {boolean} discrete
 * @returns {Root[]}
 */
export function rootsOf(p, discrete) {
  const zeros = p.findIndex((c) => c !== 0);
  const monic = p.slice(zeros).map((c) => c / p[p.length - 1]);
  insist(zeros >= 0 && monic.every(Number.isFinite));
  const found = clusters(monic, aberth(monic)).map((cluster) => centre(monic, cluster));
  const roots = paired(found.filter(({ im }) => im >= 0));
  const [rebuilt, bound] = [polynomial(roots), polynomial(roots.map((r) => root(complex(-abs(r)), r.count)))];
  insist(rebuilt.length === monic.length && monic.every((c, i) => Math.abs(c - rebuilt[i]) <= 1e-8 * bound[i]));
  for (const r of roots) {
    // The polynomial might be off by `slack` here, which shows in the modes for as long as they live.
    const slack = abs(evaluate(monic, r)) + EPSILON * magnitude(monic, r);
    const life = Math.min(r.count / Math.abs(discrete ? 1 - abs(r) : r.re), LONGEST / (discrete ? 1 : abs(r)));
    r.doubt = ((slack / abs(cofactor(roots, r))) * life ** r.count) / factorial(r.count);
  }
  return zeros ? [...roots, root(complex(0), zeros)] : roots;
}

/**
 * Aberth's iteration, which improves all the roots at once.
 * @param {Poly} monic
 */
function aberth(monic) {
  const [degree, slope] = [monic.length - 1, taylor(monic, 1)];
  const guesses = upTo(degree).map((k) => polar(Math.abs(monic[0]) ** (1 / degree), 0.7 + (2 * Math.PI * k) / degree));
  for (let round = 0, moving = true; moving && round < MOST_ROUNDS; round++) {
    moving = false;
    guesses.forEach((z, i) => {
      const value = evaluate(monic, z);
      if (abs(value) <= EPSILON * magnitude(monic, z)) return;
      const pulls = guesses.filter((_, k) => k !== i).map((other) => over(complex(1), minus(z, other)));
      guesses[i] = minus(z, over(complex(1), pulls.reduce(minus, over(evaluate(slope, z), value))));
      moving = true;
    });
  }
  return guesses;
}

/**
 * Guesses that rounding cannot tell apart are one repeated root.
 * @param {Poly} monic
 * @param {Complex[]} guesses
 */
function clusters(monic, guesses) {
  const all = guesses.map((z) => root(z));
  const radii = all.map((r) => (8 * all.length * EPSILON * magnitude(monic, r)) / abs(cofactor(all, r)));
  /** @type {number[][]} */
  let groups = [];
  for (const [i, r] of all.entries()) {
    const touched = groups.filter((group) => group.some((k) => abs(minus(r, all[k])) <= radii[i] + radii[k]));
    groups = [...groups.filter((group) => !touched.includes(group)), [i, ...touched.flat()]];
  }
  return groups.map((group) => group.map((i) => guesses[i]));
}

/**
 * A root of multiplicity m is a simple root of the derivative of order m - 1, where Newton's method is sharp.
 * @param {Poly} monic
 * @param {Complex[]} cluster
 */
function centre(monic, cluster) {
  const p = taylor(monic, cluster.length - 1);
  let z = scaled(cluster.reduce(plus), 1 / cluster.length);
  for (let round = 0; round < 3; round++) z = minus(z, over(evaluate(p, z), evaluate(taylor(p, 1), z)));
  const [re, im] = [Math.abs(z.re) < 1e-14 * abs(z) ? 0 : z.re, Math.abs(z.im) < 1e-9 * abs(z) ? 0 : z.im];
  return root(complex(re, im), cluster.length);
}
