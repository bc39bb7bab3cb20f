// Complex numbers, real polynomials (lowest power first) and linear equations, in floats.

/**
 * @typedef {{re: number, im: number}} Complex
 * @typedef {number[]} Poly
 */

/** Thrown wherever floats might give a wrong curve. */
export class Declined extends Error {}

/**
 * @param {unknown} fact
 * @returns {asserts fact}
 */
export function insist(fact) {
  if (!fact) throw new Declined();
}

/** @type {(re: number, im?: number) => Complex} */
export const complex = (re, im = 0) => ({ re, im });
/** @type {(size: number, angle: number) => Complex} */
export const polar = (size, angle) => complex(size * Math.cos(angle), size * Math.sin(angle));
/** @type {(a: Complex) => number} */
export const abs = (a) => Math.hypot(a.re, a.im);
/** @type {(a: Complex) => number} */
export const arg = (a) => Math.atan2(a.im, a.re);
/** @type {(a: Complex) => Complex} */
export const conjugate = (a) => complex(a.re, -a.im);
/** @type {(a: Complex, b: Complex) => Complex} */
export const plus = (a, b) => complex(a.re + b.re, a.im + b.im);
/** @type {(a: Complex, b: Complex) => Complex} */
export const minus = (a, b) => complex(a.re - b.re, a.im - b.im);
/** @type {(a: Complex, by: number) => Complex} */
export const scaled = (a, by) => complex(a.re * by, a.im * by);
/** @type {(a: Complex, b: Complex) => Complex} */
export const times = (a, b) => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
/** @type {(a: Complex, b: Complex) => Complex} */
export const over = (a, b) => scaled(times(a, scaled(conjugate(b), 1 / abs(b))), 1 / abs(b));
/** @type {(a: Complex, whole: number) => Complex} */
export const raised = (a, whole) => (a.im ? polar(abs(a) ** whole, whole * arg(a)) : complex(a.re ** whole));
/** @type {(a: Complex, b: Complex) => boolean} Whether two roots are one, but for rounding. */
export const same = (a, b) => abs(minus(a, b)) <= 1e-10 * abs(a);

/** @type {(count: number) => number[]} */
export const upTo = (count) => Array.from({ length: count }, (_, i) => i);
/** @type {(numbers: number[]) => number} */
export const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
/** @type {(n: number, k: number) => number} */
export const binomial = (n, k) => upTo(k).reduce((product, i) => (product * (n - i)) / (i + 1), 1);
/** @type {(n: number) => number} */
export const factorial = (n) => (n > 1 ? n * factorial(n - 1) : 1);

/** @type {(p: Poly, q: Poly) => Poly} */
export const add = (p, q) => upTo(Math.max(p.length, q.length)).map((i) => (p[i] ?? 0) + (q[i] ?? 0));
/** @type {(p: Poly, by: number) => Poly} Times x^by. */
export const shift = (p, by) => [...Array(by).fill(0), ...p];

/** @type {(p: Poly, q: Poly) => Poly} */
export const multiply = (p, q) => {
  const product = Array(p.length && q.length && p.length + q.length - 1).fill(0);
  p.forEach((a, i) => q.forEach((b, j) => (product[i + j] += a * b)));
  return product;
};

/** @type {(p: Poly, monic: Poly) => Poly} */
export const quotient = (p, monic) => {
  const [rest, degree] = [[...p], monic.length - 1];
  for (let i = p.length - 1; i >= degree; i--) {
    for (let j = 0; j < degree; j++) rest[i - degree + j] -= rest[i] * monic[j];
  }
  return rest.slice(degree);
};

/** @type {(p: Poly, z: Complex) => Complex} */
export const evaluate = (p, z) => p.reduceRight((value, c) => plus(times(value, z), complex(c)), complex(0));
/** @type {(p: Poly, z: Complex) => number} The size of the terms in `evaluate`, which bounds its rounding. */
export const magnitude = (p, z) => evaluate(p.map(Math.abs), complex(abs(z))).re;
/** @type {(p: Poly, order: number) => Poly} The derivative of this order, over its factorial. */
export const taylor = (p, order) => p.slice(order).map((c, i) => c * binomial(i + order, order));

/**
 * Gauss and Jordan's elimination. Equations that are nearly dependent are declined.
 * @param {number[][]} equations  Each row ends with its right side.
 */
export function solveLinear(equations) {
  const rows = equations.map((row) => {
    const size = Math.max(...row.slice(0, -1).map(Math.abs));
    return row.map((entry) => entry / size);
  });
  for (const i of rows.keys()) {
    const best = upTo(rows.length)
      .slice(i)
      .reduce((a, b) => (Math.abs(rows[b][i]) > Math.abs(rows[a][i]) ? b : a));
    const pivot = rows[best];
    insist(Math.abs(pivot[i]) > 1e-7);
    rows[best] = rows[i];
    rows[i] = pivot.map((entry) => entry / pivot[i]);
    rows.forEach((row, k) => {
      if (k !== i && row[i]) rows[k] = row.map((entry, j) => entry - row[i] * rows[i][j]);
    });
  }
  return rows.map((row) => row[rows.length]);
}
