// The plot of the chosen view, with its legend.

import { clipped, grid, title } from "./axes.js";
import { drawCrosshair, drawReadout, pointing, stepping } from "./crosshair.js";
import { drawCurve, drawImpulses } from "./curves.js";
import { h, spoken } from "./dom.js";
import { layOut } from "./layout.js";
import { drawLegend } from "./legend.js";

/** @typedef {import("./frame.js").Frame} Frame */

/** With more curves than this, the modes step back so that the solution stands out. */
const CROWD = 7;

/**
 * @param {Frame} frame
 * @param {import("./layout.js").Plot} plot
 * @param {number | null} cursor
 */
function drawPlot(frame, plot, cursor) {
  const { panel, x, y, width, height, last } = plot;
  // The main curve comes first in the legend, and is drawn last to lie on top.
  const curves = [...plot.curves].reverse();
  const marks = plot.marks.map(([time, value]) =>
    h("circle", { class: "xc-mark", cx: x.at(time), cy: y.at(value), r: 6 }),
  );
  const picture = h(
    "svg",
    { width, height, ...pointing(frame, plot) },
    grid(x, y, last),
    clipped(x, y, curves.map((curve) => drawCurve(frame, plot, curve))),
    h("g", {}, curves.map((curve) => drawImpulses(frame, plot, curve))),
    h("g", {}, marks),
    cursor !== null && drawCrosshair(frame, plot, cursor),
  );
  const across = frame.view.across?.label ?? frame.scene.variable;
  const up = title("y", [[panel.part, ""], ...panel.label], y);
  return h("div", { class: "xc-plot" }, picture, up, last && title("x", across, x));
}

/**
 * @param {Frame} frame
 * @param {number} width
 * @param {number} height
 */
export function drawChart(frame, width, height) {
  const { view, choices } = frame;
  const plots = layOut(frame, width, height);
  const count = plots[0].xs.length;
  const cursor = choices.cursor === null ? null : Math.min(choices.cursor, count - 1);
  const subject = view.panels.map(({ part, label }) => part + (spoken(label) || "the solution")).join(" and ");
  const label = `Plot of ${subject}. The left and right arrow keys read its values.`;
  return h(
    "div",
    { class: `xc-chart${view.panels[0].traces.length > CROWD ? " xc-crowd" : ""}`, style: `width:${width}px` },
    h(
      "div",
      { class: "xc-plots", tabindex: 0, role: "application", "aria-label": label, ...stepping(frame, count) },
      cursor !== null && drawReadout(frame, plots, cursor),
      plots.map((plot) => drawPlot(frame, plot, cursor)),
    ),
    drawLegend(frame, plots),
    view.axis.warning && h("p", { class: "xc-note" }, view.axis.warning),
  );
}
