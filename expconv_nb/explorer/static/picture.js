// The whole picture: the sliders, the toolbar, the plot beside the roots, the formula and the system.

import { drawChart } from "./chart.js";
import { h } from "./dom.js";
import { drawFlip } from "./flip.js";
import { drawFormula } from "./formula.js";
import { picker } from "./frame.js";
import { frequencyView } from "./frequency.js";
import { drawSystem } from "./matrix.js";
import { drawRoots } from "./roots.js";
import { drawSliders } from "./sliders.js";

/**
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {object} Surroundings
 * @property {number} width
 * @property {boolean} stale  Whether the picture is out of date.
 * @property {string} message  And why, unless a new one is on its way.
 * @property {import("./scene.js").Root[]} trail
 * @property {import("./sliders.js").Row[]} rows
 * @property {string[]} offered  The names of the views.
 * @property {{unknown: string, view: string}} request
 * @property {boolean} hasSystems
 * @property {boolean} stretches  Whether another time range can be had.
 */

/** Below this width the roots go under the plot. */
const NARROW = 620;
const NARROWEST_CHART = 220;
/** What each panel past the second adds to the height. */
const PANEL = 60;
/** With this height of plot, a cell, its solution and the explorer fit on a laptop's screen. */
const HEIGHT = 222;

/**
 * @param {Frame} frame
 * @param {Surroundings} surroundings
 */
function drawToolbar({ scene, view, choices, choose, actions }, { offered, request, stretches, hasSystems }) {
  /** @type {(text: string, label: string, onclick: () => void, pressed?: boolean) => import("./dom.js").Branch} */
  const button = (text, label, onclick, pressed) =>
    h("button", { type: "button", title: label, "aria-label": label, "aria-pressed": pressed, onclick }, text);
  const { closeUp, matrix } = choices;
  const unknowns = scene.unknowns.map(({ name, labels }) => ({ name, label: labels.letter }));
  const timed = stretches && !view.frequencies;
  return h(
    "div",
    { class: "xc-toolbar" },
    unknowns.length > 1 &&
      picker("xc-switch xc-unknowns", "Unknown", unknowns, request.unknown, (name) => choose({ unknown: name })),
    picker(
      "xc-tabs",
      "View",
      offered.map((name) => ({ name })),
      request.view,
      (name) => choose({ view: name, system: "", cursor: null }),
    ),
    h(
      "div",
      { class: "xc-switch xc-zoom" },
      view.axis.close_up !== null &&
        button("Fast start", "Fast start, close up", () => choose({ closeUp: !closeUp }), closeUp),
      timed && button("Shorter", "Shorter time range", () => actions.stretch(0.5)),
      timed && button("Longer", "Longer time range", () => actions.stretch(2)),
      hasSystems && button("V·A = B", "V·A = B", () => choose({ matrix: !matrix }), matrix),
    ),
  );
}

/**
 * The responses in time, beside the frequency response. The crosshair is in one or the other.
 * @param {Frame} frame
 * @param {number} width
 * @param {number} height
 */
function drawResponses(frame, width, height) {
  const { scene, unknown, choices, choose } = frame;
  const { transfer, labels } = unknown;
  const views = [frame.view, ...(transfer ? [frequencyView(scene, transfer, labels.transfer)] : [])];
  const beside = width >= 2 * NARROWEST_CHART;
  const charts = views.map((view, chart) =>
    drawChart(
      {
        ...frame,
        view,
        choices: { ...choices, cursor: chart === choices.chart ? choices.cursor : null },
        choose: (change) => choose({ ...change, chart }),
      },
      beside ? Math.floor(width / 2) : width,
      height,
    ),
  );
  return h("div", { class: "xc-charts", style: `width:${width}px` }, charts);
}

/**
 * @param {Frame} frame
 * @param {Surroundings} surroundings
 */
export function drawPicture(frame, surroundings) {
  const { width, stale, message, trail, rows } = surroundings;
  const narrow = width < NARROW;
  const side = narrow ? width : Math.round(Math.min(300, Math.max(230, 0.28 * width)));
  const { scene, unknown, view } = frame;
  const zeroed = view.system === "impulse" && Boolean(unknown.transfer?.zeros.length);
  const rooted = scene.roots.length > 0 || zeroed || Boolean(scene.region);
  const draw = { "Flip and slide": drawFlip, Responses: drawResponses }[view.name] ?? drawChart;
  const height = HEIGHT + PANEL * Math.max(0, view.panels.length - 2);
  return h(
    "div",
    { class: `expconv-explorer${narrow ? " xc-narrow" : ""}${message ? " xc-failed" : stale ? " xc-waiting" : ""}` },
    rows.length > 0 && drawSliders(rows, frame.actions),
    drawToolbar(frame, surroundings),
    h(
      "div",
      { class: "xc-results" },
      h(
        "div",
        { class: "xc-pictures" },
        draw(frame, narrow || !rooted ? width : width - side, height),
        rooted && drawRoots(frame, side, height, trail),
      ),
      drawFormula(frame),
      frame.choices.matrix && frame.unknown.systems.length > 0 && drawSystem(frame),
    ),
    message && h("div", { class: "xc-message", role: "alert" }, message),
  );
}
