// The phase portrait of two equations with no input: the field, the eigenvectors and the starting point.

import { h } from "./dom.js";
import { grip } from "./grips.js";
import { decimal } from "./numbers.js";
import { point } from "./paths.js";

/**
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {import("./layout.js").Plot} Plot
 * @typedef {import("./ranges.js").Range} Range
 */

const [SPACING, ARROW] = [30, 7];

/**
 * Ranges around the origin, in units that make a centre's orbits round. A trajectory that escapes is cut off.
 * @param {Float64Array} flow
 * @param {Float64Array} across
 * @param {Float64Array} up
 * @param {number} aspect  The plot's width over its height.
 * @returns {Range[]}
 */
export function portraitRanges([, b, c], across, up, aspect) {
  const ratio = b && c ? Math.sqrt(Math.abs(c / b)) : 1;
  const reach = (/** @type {number} */ i) => Math.max(Math.abs(across[i]) / aspect, Math.abs(up[i]) / ratio) || 0;
  const furthest = across.reduce((most, _, i) => Math.max(most, reach(i)), 0);
  const half = 1.25 * Math.min(furthest, 3 * Math.hypot(across[0], up[0] / ratio)) || 1;
  return [half * aspect, half * ratio].map((end) => [-end, end]);
}

/**
 * @param {import("./scene.js").Scene} scene
 * @param {Float64Array} flow
 */
export function equilibrium({ roots, discrete }, [, b, c]) {
  const own = roots.filter((root) => root.own);
  const trends = own.map(({ re, im }) => Math.sign(discrete ? Math.round(1e12 * (Math.hypot(re, im) - 1)) : re));
  const side = trends.includes(1) ? "unstable" : "stable";
  if (own[0].im) return trends[0] ? `${side} spiral` : "centre";
  if (own.some(({ re }) => re === Number(discrete)))
    return own.length === 1 && !b && !c ? "plane of equilibria" : "line of equilibria";
  if (trends.includes(0)) return "flip at −1";
  if (own.length === 1) return `${side} ${b || c ? "degenerate node" : "star"}`;
  return trends[0] === trends[1] ? `${side} node` : "saddle";
}

/**
 * The direction field, and the line of each real root's eigenvector in its mode's colour.
 * @param {Frame} frame
 * @param {Plot} plot
 * @param {Float64Array} flow
 */
export function drawField(frame, { x, y }, [a, b, c, d]) {
  const stay = Number(frame.scene.discrete); // a recurrence's arrow points to the next sample
  const along = (/** @type {Plot["x"]} */ scale) => {
    const [first, last] = [...scale.pixels]
      .sort((p, q) => p - q)
      .map((pixel) => Math.round((pixel - scale.at(0)) / SPACING));
    return Array.from({ length: last - first }, (_, i) => scale.at(0) + SPACING * (first + i + 0.5));
  };
  let field = "";
  for (const px of along(x)) {
    for (const py of along(y)) {
      const [u, v] = [x.from(px), y.from(py)];
      const [dx, dy] = [x.at((a - stay) * u + b * v) - x.at(0), y.at(c * u + (d - stay) * v) - y.at(0)];
      const [ex, ey] = [dx, dy].map((part) => (ARROW * part) / Math.hypot(dx, dy));
      const barb = (/** @type {number} */ side) => point(px + 0.45 * ex + side * ey, py + 0.45 * ey - side * ex);
      if (dx || dy)
        field += `M${point(px - ex, py - ey)}L${point(px + ex, py + ey)}M${barb(0.32)}L${point(px + ex, py + ey)}L${barb(-0.32)}`;
    }
  }
  const eigenlines = frame.scene.roots
    .filter(({ own, im }) => own && !im)
    .map(({ re, lines }) => {
      const [u, v] = Math.hypot(b, re - a) > Math.hypot(re - d, c) ? [b, re - a] : [re - d, c];
      const [dx, dy] = [x.at(u) - x.at(0), y.at(v) - y.at(0)];
      const end = (/** @type {number} */ length) =>
        point(x.at(0) + (length * dx) / Math.hypot(dx, dy), y.at(0) + (length * dy) / Math.hypot(dx, dy));
      return (
        Boolean(u || v) && h("path", { class: `xc-eigenline xc-${lines[0].colour}`, d: `M${end(-2000)}L${end(2000)}` })
      );
    });
  return h("g", {}, h("path", { class: "xc-field", d: field }), eigenlines);
}

/**
 * The starting point is linear in the two sliders, so trying each tells what values put it anywhere.
 * @param {Frame} frame
 * @returns {import("./grips.js").Take}
 */
export function takeStart({ scene, actions }) {
  return () => {
    const [first, second] = scene.sliders;
    const [origin, p, q] = [
      [0, 0],
      [first.high, 0],
      [0, second.high],
    ].map(([u, v]) => actions.startAt({ [first.key]: u, [second.key]: v }));
    return (across, up) => {
      if (!origin || !p || !q) return;
      const [[a, c], [b, d], [u, v]] = [p, q, [across, up]].map((to) => [to[0] - origin[0], to[1] - origin[1]]);
      const shares = [d * u - b * v, a * v - c * u].map((part) => part / (a * d - b * c));
      const [one, other] = shares.map((share, i) =>
        Math.abs(share) < 1e-9 ? 0 : Number((share * scene.sliders[i].high).toPrecision(6)),
      );
      if (Number.isFinite(one + other)) actions.set({ [first.key]: one, [second.key]: other });
    };
  };
}

/**
 * @param {Frame} frame
 * @param {Plot} plot
 */
export function drawStart(frame, { x, y, across, curves }) {
  if (!curves.length) return null;
  const start = [across[0], curves[0].values[0]];
  const label = `The starting point, at ${start.map((value) => decimal(value)).join(", ")}. The arrow keys move it.`;
  return grip(frame, x, y, start, takeStart(frame), {
    class: "xc-start",
    "aria-label": label,
    title: "Drag the starting point",
  });
}
