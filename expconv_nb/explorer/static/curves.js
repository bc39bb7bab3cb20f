// One trace on a plot: a line with its jumps, or stems; and its impulses.

import { h } from "./dom.js";
import { inked } from "./frame.js";
import { decimal } from "./numbers.js";
import { head, heads, jumps, point, polyline, strokes } from "./paths.js";
import { dot } from "./scene.js";

/**
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {Pick<import("./layout.js").Plot, "x" | "y" | "xs" | "times">} Plot
 * @typedef {Pick<import("./layout.js").Curve, "trace" | "ys" | "twin">} Curve
 */

/** In a longer train of impulses, only the first of each weight is labelled. plots/marks.py agrees. */
const MOST_LABELS = 4;

/**
 * @param {Frame} frame
 * @param {Plot} plot
 * @param {Curve} curve
 */
export function drawCurve(frame, plot, { trace, ys, twin }) {
  const { line } = trace;
  const main = line.colour === "ink";
  const shapes =
    frame.scene.discrete && !frame.view.frequencies ? sequence(frame, plot, ys, main) : unbroken(plot, ys, main);
  const kind = `xc-curve xc-dash-${line.dash}${main ? " xc-main" : ""}${twin ? " xc-twin" : ""}`;
  return h("g", inked(frame, [line], kind), shapes, frame.view.across && direction(plot, ys));
}

/**
 * @param {Plot} plot
 * @param {Float64Array} ys
 * @param {boolean} main
 */
function unbroken({ xs, times }, ys, main) {
  const lifts = jumps(times, xs, ys);
  const risers = lifts.map((i) => `M${point(xs[i - 1], ys[i - 1])}L${point(xs[i], ys[i])}`);
  const ends = (main && lifts.length <= 24 ? lifts : []).flatMap((i) => [
    h("circle", { class: "xc-open", cx: xs[i - 1], cy: ys[i - 1], r: 3 }),
    h("circle", { class: "xc-solid", cx: xs[i], cy: ys[i], r: 3.5 }),
  ]);
  return [
    h("path", { class: "xc-line", d: polyline(xs, ys, lifts) }),
    h("path", { class: "xc-jump", d: risers.join("") }),
    h("g", {}, ends),
  ];
}

/**
 * Stems for the main sequence. The others would hide behind them, so they are dots on a faint guide.
 * @param {Frame} frame
 * @param {Plot} plot
 * @param {Float64Array} ys
 * @param {boolean} main
 */
function sequence(frame, { xs, x, y }, ys, main) {
  const room = frame.view.across ? 12 : (x.pixels[1] - x.pixels[0]) / xs.length;
  const size = Math.max(main ? 2.8 : 2, Math.min(main ? 8 : 5.5, room * (main ? 0.7 : 0.5)));
  const stem = `stroke-width:${Math.min(1.6, Math.max(0.5, room / 5)).toFixed(2)}`;
  return [
    main && !frame.view.across
      ? h("path", { class: "xc-stems", style: stem, d: strokes(xs, ys, y.at(0)) })
      : h("path", { class: "xc-guide", d: polyline(xs, ys) }),
    h("path", { class: "xc-dots", style: `--xc-dot:${size.toFixed(2)}px`, d: strokes(xs, ys) }),
  ];
}

/**
 * Where a trajectory starts, and which way it runs.
 * @param {Plot} plot
 * @param {Float64Array} ys
 */
function direction({ xs }, ys) {
  return [
    h("path", { class: "xc-solid", d: heads(xs, ys) }),
    Number.isFinite(xs[0] + ys[0]) && h("circle", { class: "xc-open", cx: xs[0], cy: ys[0], r: 5 }),
  ];
}

/** @type {(y: Plot["y"], sign: number) => number} Where an impulse's arrow ends. */
export const tipOf = ({ at, pixels: [bottom, top] }, sign) =>
  Math.max(top + 4, Math.min(bottom - 4, at(0) - sign * 0.4 * (bottom - top)));

/**
 * An impulse has an area and no height, so its arrow has a fixed length and its weight is written by it.
 * @param {Frame} frame
 * @param {Plot} plot
 * @param {Curve} curve
 */
export function drawImpulses(frame, { x, y }, { trace }) {
  /** @type {Map<number, string[]>} */
  const texts = new Map();
  const signs = new Map();
  for (const { time, form, label } of trace.impulses) {
    const weight = dot(form, frame.weights);
    if (weight === 0 || x.at(time) > x.pixels[1] + 1) continue;
    const factor = decimal(weight, 3).replace(/^(−?)1$/, "$1");
    texts.set(time, [...(texts.get(time) ?? []), factor + label.map(([text]) => text).join("")]);
    signs.set(time, signs.get(time) ?? Math.sign(weight));
  }
  const labelled = new Set();
  const arrows = [...texts].map(([time, parts]) => {
    const text = parts.join(" + ").replaceAll("+ −", "− ");
    const repeated = labelled.has(text) && texts.size > MOST_LABELS;
    labelled.add(text);
    const [at, base, sign] = [x.at(time), y.at(0), signs.get(time)];
    const tip = tipOf(y, sign);
    const side = at > x.pixels[1] - 70 ? -1 : 1;
    const place = { x: at + 8 * side, y: tip + (sign > 0 ? 10 : -2), "text-anchor": side > 0 ? "start" : "end" };
    return h(
      "g",
      { class: "xc-impulse" },
      h("line", { x1: at, x2: at, y1: base, y2: tip + 8 * sign }),
      h("path", { class: "xc-solid", d: head(at, tip, (-sign * Math.PI) / 2) }),
      !repeated && h("text", place, text),
    );
  });
  return h("g", inked(frame, [trace.line], "xc-impulses"), arrows);
}
