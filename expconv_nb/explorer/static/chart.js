// The plot of the chosen view, with its legend.

import { clipped, grid, title } from "./axes.js";
import { drawCallouts } from "./callouts.js";
import { drawCrosshair, drawReadout, pointing, stepping } from "./crosshair.js";
import { drawCurve, drawImpulses } from "./curves.js";
import { h, spoken } from "./dom.js";
import { dragging } from "./grips.js";
import { italic } from "./labels.js";
import { layOut } from "./layout.js";
import { drawLegend } from "./legend.js";
import { drawField, drawStart, equilibrium, takeStart } from "./portrait.js";

/** @typedef {import("./frame.js").Frame} Frame */

/** With more curves than this, the modes step back so that the solution stands out. */
const CROWD = 7;
/** The height of a legend, which goes to the plot where there is none. */
const LEGEND = 24;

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
  const { flow, frequencies } = frame.view;
  const movable = frame.view.across && frame.scene.sliders.length === 2;
  const hairs = frequencies?.marked.map(({ at, colour }) =>
    h("line", { class: `xc-driving xc-${colour}`, x1: x.at(at), x2: x.at(at), y1: y.pixels[0], y2: y.pixels[1] }),
  );
  const picture = h(
    "svg",
    {
      width,
      height,
      ...pointing(frame, plot),
      ...(flow && movable && { onpointerdown: dragging(frame, x, y, takeStart(frame)) }),
    },
    grid(x, y, last),
    clipped(x, y, hairs ?? [flow && drawField(frame, plot, flow)]),
    clipped(
      x,
      y,
      curves.map((curve) => drawCurve(frame, plot, curve)),
    ),
    h(
      "g",
      {},
      curves.map((curve) => drawImpulses(frame, plot, curve)),
    ),
    h("g", {}, marks),
    drawCallouts(frame, plot),
    cursor !== null && drawCrosshair(frame, plot, cursor),
  );
  const across = frame.view.across?.label ?? (frequencies ? italic("ω") : frame.scene.variable);
  const up = title("y", [[panel.part, ""], ...panel.label], y);
  const name = flow && h("div", { class: "xc-verdict xc-equilibrium" }, equilibrium(frame.scene, flow));
  return h(
    "div",
    { class: "xc-plot" },
    picture,
    up,
    last && title("x", across, x),
    name,
    movable && drawStart(frame, plot),
  );
}

/**
 * @param {Frame} frame
 * @param {number} width
 * @param {number} height
 */
export function drawChart(frame, width, height) {
  const { view, choices } = frame;
  const keyless = view.across || view.frequencies || view.name === "Responses";
  const plots = layOut(frame, width, height + (keyless && (view.across || !view.axis.warning) ? LEGEND : 0));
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
    !keyless && drawLegend(frame, plots),
    view.axis.warning && h("p", { class: "xc-note" }, view.axis.warning),
  );
}
