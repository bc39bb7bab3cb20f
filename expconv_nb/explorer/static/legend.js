// The legend, whose entries switch curves on and off.

import { h, typeset } from "./dom.js";
import { linked } from "./frame.js";

/**
 * @param {import("./frame.js").Frame} frame
 * @param {import("./layout.js").Plot[]} plots
 */
export function drawLegend(frame, plots) {
  const { choices, scene } = frame;
  const traces = new Map(plots.flatMap(({ panel }) => panel.traces).map((trace) => [trace.line.key, trace]));
  const lost = plots.flatMap(({ curves }) => curves).filter((curve) => curve.offScale);
  const entries = [...traces].map(([key, { line, label }]) => {
    const shown = !choices.hidden.includes(key);
    const onclick = () => {
      const hidden = shown ? [...choices.hidden, key] : choices.hidden.filter((other) => other !== key);
      frame.choose({ hidden, lit: [] });
    };
    const swatch = h(
      "svg",
      { class: `xc-dash-${line.dash}${line.colour === "ink" ? " xc-main" : ""}`, width: 28, height: 10 },
      h("path", { class: "xc-line", d: "M1,5H27" }),
      scene.discrete && h("path", { class: "xc-dots", style: "--xc-dot:7px", d: "M14,5h0" }),
    );
    const props = { ...linked(frame, [line], "xc-entry"), type: "button", "aria-pressed": shown, onclick };
    const hint = "Off scale. Switch off the solution to see all of this curve.";
    const offScale = lost.some(({ trace }) => trace.line.key === key);
    return h(
      "button",
      props,
      swatch,
      typeset(label),
      offScale && h("small", { title: hint }, lost.length > 3 ? "↕" : "off scale"),
    );
  });
  return h("div", { class: "xc-legend", role: "group", "aria-label": "Curves shown" }, entries);
}
