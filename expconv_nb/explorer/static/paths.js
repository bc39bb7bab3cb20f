// SVG path data for curves, stems and arrows, from positions in pixels.

/** @typedef {Float64Array} Pixels */

/** Browsers drop paths with huge coordinates; this is far enough outside any plot. */
const FAR = 1e5;

/**
 * @param {number} x
 * @param {number} y
 */
export function point(x, y) {
  const trim = (/** @type {number} */ v) => Math.round(100 * Math.max(-FAR, Math.min(FAR, v))) / 100;
  return `${trim(x)},${trim(y)}`;
}

/**
 * Where a curve jumps: Python samples both sides of such a time, so it appears twice.
 * @param {Float64Array} times
 * @param {Pixels} xs
 * @param {Pixels} ys
 */
export function jumps(times, xs, ys) {
  const found = [];
  for (let i = 1; i < ys.length; i++) {
    if (times[i] === times[i - 1] && Math.hypot(xs[i] - xs[i - 1], ys[i] - ys[i - 1]) > 1) found.push(i);
  }
  return found;
}

/**
 * A line through the points, lifted where a value is undefined and before each index in `lifts`.
 * @param {Pixels} xs
 * @param {Pixels} ys
 * @param {number[]} lifts
 */
export function polyline(xs, ys, lifts = []) {
  let [path, down, next] = ["", false, 0];
  for (let i = 0; i < ys.length; i++) {
    if (lifts[next] === i) [down, next] = [false, next + 1];
    const defined = !Number.isNaN(xs[i] + ys[i]);
    if (defined) path += (down ? "L" : "M") + point(xs[i], ys[i]);
    down = defined;
  }
  return path;
}

/**
 * Strokes from `base` to each point; with no base, strokes of no length, which round caps make dots.
 * @param {Pixels} xs
 * @param {Pixels} ys
 * @param {number} [base]
 */
export function strokes(xs, ys, base) {
  let path = "";
  for (let i = 0; i < ys.length; i++) {
    if (Number.isNaN(xs[i] + ys[i])) continue;
    path += `M${point(xs[i], ys[i])}${base === undefined ? "h0" : `L${point(xs[i], base)}`}`;
  }
  return path;
}

/**
 * An arrowhead with its tip at (x, y).
 * @param {number} x
 * @param {number} y
 * @param {number} angle
 */
export function head(x, y, angle) {
  const barb = (/** @type {number} */ turn) => point(x - 11 * Math.cos(angle + turn), y - 11 * Math.sin(angle + turn));
  return `M${point(x, y)}L${barb(0.42)}L${barb(-0.42)}Z`;
}

/**
 * Arrowheads that show which way a path runs, spaced along its length.
 * @param {Pixels} xs
 * @param {Pixels} ys
 */
export function heads(xs, ys) {
  let [path, travelled, count] = ["", 110, 0];
  for (let i = 1; i < ys.length && count < 3; i++) {
    const [dx, dy] = [xs[i] - xs[i - 1], ys[i] - ys[i - 1]];
    travelled += Math.hypot(dx, dy) || 0;
    if (travelled < 170) continue;
    path += head(xs[i] - dx / 2, ys[i] - dy / 2, Math.atan2(dy, dx));
    [travelled, count] = [0, count + 1];
  }
  return path;
}
