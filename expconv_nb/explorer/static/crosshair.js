// The crosshair. It stops only on samples, so every number it shows is one that was computed.

import { h, typeset } from "./dom.js";
import { inked } from "./frame.js";
import { italic } from "./labels.js";
import { decimal } from "./numbers.js";

/**
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {import("./layout.js").Plot} Plot
 */

const NEAR_PIXELS = 7;
const MOST_READINGS = 8;

/**
 * The index from 0 to `count` with the least distance; the later of a tie, which is after a jump.
 * @param {number} count
 * @param {(index: number) => number} distance
 */
function nearest(count, distance) {
  let [best, least] = [0, Infinity];
  for (let i = 0; i < count; i++) if (distance(i) <= least) [best, least] = [i, distance(i)];
  return best;
}

/**
 * A value as text. One that is only rounding error beside its neighbours is zero.
 * @param {Float64Array} values
 * @param {number} i
 */
function reading(values, i) {
  const beside = Math.max(Math.abs(values[i - 1] || 0), Math.abs(values[i + 1] || 0));
  return decimal(Math.abs(values[i]) < 1e-12 * beside && beside < Infinity ? 0 : values[i], 5);
}

/**
 * Handlers that move the crosshair with the pointer, and light the mode under it.
 * @param {Frame} frame
 * @param {Plot} plot
 */
export function pointing(frame, { xs, curves }) {
  /** @param {PointerEvent & {currentTarget: Element}} event */
  const move = (event) => {
    if (frame.ranges.frozen) return;
    const box = event.currentTarget.getBoundingClientRect();
    const [px, py] = [event.clientX - box.left, event.clientY - box.top];
    const path = frame.view.across && curves[0]?.ys;
    const cursor = nearest(xs.length, (i) => Math.hypot(xs[i] - px, path ? path[i] - py : 0));
    const gap = (/** @type {number} */ i) => Math.abs(curves[i].ys[cursor] - py);
    const i = nearest(curves.length, gap);
    const line = curves.length && gap(i) < NEAR_PIXELS ? curves[i].trace.line : null;
    frame.choose({ cursor, lit: line && line.colour !== "ink" ? [line.key] : [] });
  };
  const leave = () => frame.choose({ cursor: null, lit: [] });
  return { onpointermove: move, onpointerdown: move, onpointerleave: leave };
}

/**
 * Handlers that move the crosshair with the keyboard.
 * @param {Frame} frame
 * @param {number} count
 */
export function stepping({ choices, choose, scene, view }, count) {
  /** @param {KeyboardEvent} event */
  const onkeydown = (event) => {
    const stride = (scene.discrete && !view.frequencies ? 1 : Math.ceil(count / 150)) * (event.shiftKey ? 10 : 1);
    const move = { ArrowRight: stride, ArrowLeft: -stride, End: count, Home: -count }[event.key];
    if (move === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    const from = choices.cursor ?? -stride;
    choose({ cursor: Math.max(0, Math.min(count - 1, from + move)) });
  };
  return { onkeydown, onblur: () => choose({ cursor: null }) };
}

/**
 * @param {Frame} frame
 * @param {Plot} plot
 * @param {number} cursor
 */
export function drawCrosshair(frame, { xs, y, curves }, cursor) {
  if (!Number.isFinite(xs[cursor])) return null;
  const dots = curves
    .filter(({ ys }) => ys[cursor] >= y.pixels[1] && ys[cursor] <= y.pixels[0])
    .map(({ trace, ys }) => h("circle", { ...inked(frame, [trace.line], "xc-reading"), cy: ys[cursor], r: 4.5 }));
  const hair = h("line", { class: "xc-hair", y1: y.pixels[0], y2: y.pixels[1] });
  return h("g", { transform: `translate(${xs[cursor]} 0)` }, hair, dots);
}

/**
 * @param {Frame} frame
 * @param {Plot[]} plots
 * @param {number} cursor
 */
export function drawReadout(frame, plots, cursor) {
  const { scene, view } = frame;
  /** @type {(kind: string, label: import("./scene.js").Label, text: string) => import("./dom.js").Branch} */
  const row = (kind, label, text) => h("div", { class: kind }, typeset(label), h("b", {}, text));
  const [{ xs, across, width }] = plots;
  const rows = plots.flatMap(({ panel, curves }) =>
    curves.slice(0, MOST_READINGS / plots.length).map(({ trace, values }) => {
      const label = view.across ? panel.label : trace.label;
      // A mode goes by its shape, but its value includes its coefficient.
      const shape = trace.line.key.startsWith("mode") && label.some(([, style]) => style);
      return row(
        `xc-${trace.line.colour}`,
        [[panel.part, ""], ...label, [shape ? " term" : "", ""]],
        reading(values, cursor),
      );
    }),
  );
  const when = view.axis.times[cursor];
  const side = xs[cursor] > 0.55 * width ? `right:${width - xs[cursor] + 12}px` : `left:${xs[cursor] + 12}px`;
  return h(
    "div",
    { class: "xc-readout", role: "status", style: side },
    row(
      "xc-when",
      view.frequencies ? italic("ω") : scene.variable,
      decimal(view.frequencies?.logarithmic ? 10 ** when : when, view.frequencies ? 4 : 7),
    ),
    view.across && row("xc-ink", view.across.label, reading(across, cursor)),
    rows,
  );
}
