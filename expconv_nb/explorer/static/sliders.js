// What the notebook's sliders and a saved page's have in common.

/** @typedef {{key: string, low: number, high: number, step: number, value: number}} Track */

/**
 * A slider's value without the rounding error of its arithmetic.
 * @param {number} value
 * @param {Track} track
 */
export function cleaned(value, { step }) {
  return Math.abs(value) < 1e-9 * step ? 0 : Number(value.toPrecision(12));
}

/**
 * A value for a number box: in full if it is a short decimal.
 * @param {number} value
 */
export function boxed(value) {
  return Number(value.toPrecision(9)) === value ? value : Number(value.toPrecision(5));
}
