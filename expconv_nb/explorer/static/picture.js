// The whole picture: the toolbar, the plot beside the roots, the formula and the system.

import { drawChart } from "./chart.js";
import { h } from "./dom.js";
import { drawFormula } from "./formula.js";
import { picker } from "./frame.js";
import { drawSystem } from "./matrix.js";
import { drawRoots } from "./roots.js";

/**
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {object} Surroundings
 * @property {number} width
 * @property {string} message  Why the picture is out of date, if it is.
 * @property {import("./scene.js").Root[]} trail
 * @property {(factor: number) => void} [stretch]  Asks the kernel, if there is one, for another time range.
 */

/** Below this width the roots go under the plot. */
const NARROW = 620;

/**
 * @param {Frame} frame
 * @param {Surroundings["stretch"]} stretch
 */
function drawToolbar({ scene, unknown, offered, view, choices, choose }, stretch) {
  /** @type {(text: string, label: string, onclick: () => void, pressed?: boolean) => import("./dom.js").Branch} */
  const button = (text, label, onclick, pressed) =>
    h("button", { type: "button", title: label, "aria-label": label, "aria-pressed": pressed, onclick }, text);
  const { closeUp } = choices;
  return h(
    "div",
    { class: "xc-toolbar" },
    scene.unknowns.length > 1 &&
      picker("xc-switch xc-unknowns", "Unknown", scene.unknowns, unknown, (name) => choose({ unknown: name })),
    picker("xc-tabs", "View", offered.views, view, (name) => choose({ view: name, system: "", cursor: null })),
    h(
      "div",
      { class: "xc-switch xc-zoom" },
      view.axis.close_up !== null &&
        button("Fast start", "Fast start, close up", () => choose({ closeUp: !closeUp }), closeUp),
      stretch && button("Shorter", "Shorter time range", () => stretch(0.5)),
      stretch && button("Longer", "Longer time range", () => stretch(2)),
    ),
  );
}

/**
 * @param {Frame} frame
 * @param {Surroundings} surroundings
 */
export function drawPicture(frame, { width, message, trail, stretch }) {
  const narrow = width < NARROW;
  const side = narrow ? width : Math.round(Math.min(330, Math.max(230, 0.3 * width)));
  const height = Math.round(Math.min(360, Math.max(280, 0.35 * width)));
  const rooted = frame.scene.roots.length > 0;
  return h(
    "div",
    { class: `expconv-explorer${narrow ? " xc-narrow" : ""}${message ? " xc-stale" : ""}` },
    drawToolbar(frame, stretch),
    h(
      "div",
      { class: "xc-pictures" },
      drawChart(frame, narrow || !rooted ? width : width - side, height),
      rooted && drawRoots(frame, side, narrow ? 220 : height, trail),
    ),
    drawFormula(frame),
    frame.unknown.systems.length > 0 && drawSystem(frame),
    message && h("div", { class: "xc-message", role: "alert" }, message),
  );
}
