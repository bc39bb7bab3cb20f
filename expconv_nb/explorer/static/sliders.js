// The sliders above the picture, each with its number box. plots/sliders.py gives their ranges.

import { roundUp } from "./axes.js";
import { h, typeset } from "./dom.js";

/**
 * @typedef {import("./scene.js").Slider} Slider
 * @typedef {object} Row
 * @property {Slider} slider
 * @property {number} value
 * @property {string} fixed  Why it cannot be moved, if it cannot.
 */

/**
 * The same slider, made long enough to hold a value.
 * @param {Slider} slider
 * @param {number} value
 */
export function holding(slider, value) {
  const reach = value && roundUp(1.5 * Math.abs(value));
  const low = value >= slider.low ? slider.low : value < 0 ? -reach : 0;
  const high = value <= slider.high ? slider.high : value > 0 ? reach : 0;
  if (low === slider.low && high === slider.high) return slider;
  return { ...slider, low, high, step: Math.max(slider.step, roundUp((high - low) / 400)) };
}

/** @type {(value: number) => number} Without the rounding error of a slider's arithmetic. */
const cleaned = (value) => Number(value.toPrecision(12));
/** @type {(value: number) => string} For a number box: in full if it is a short decimal. */
const boxed = (value) =>
  String(Number(value.toPrecision(9)) === cleaned(value) ? cleaned(value) : Number(value.toPrecision(5)));

/**
 * @param {Row} row
 * @param {(values: Record<string, number>) => void} set
 */
function drawSlider({ slider, value, fixed }, set) {
  const { key, name, label, kind, low, high, step, whole } = slider;
  const disabled = fixed ? "" : null;
  // The notches are the multiples of the step, and the two ends.
  const [min, max] = [Math.floor(low / step + 1e-9), Math.ceil(high / step - 1e-9)].map((notch) =>
    cleaned(notch * step),
  );
  const oninput = (/** @type {{target: HTMLInputElement}} */ { target }) =>
    set({ [key]: Math.max(low, Math.min(high, cleaned(target.valueAsNumber))) });
  const onchange = (/** @type {{target: HTMLInputElement}} */ { target }) => {
    const typed = whole ? Math.round(target.valueAsNumber) : target.valueAsNumber;
    const usable = Math.abs(typed) <= 1e300;
    target.value = boxed(usable ? typed : value);
    if (usable) set({ [key]: typed });
  };
  // JupyterLab keeps Enter from committing a box.
  const onkeydown = (/** @type {KeyboardEvent & {target: HTMLInputElement}} */ event) => {
    if (event.key === "Enter" && event.target.value !== boxed(value)) onchange(event);
  };
  const hint = fixed || (kind === "trial" ? `${name} has no value in the problem, so this is one to try.` : null);
  return h(
    "div",
    { class: `expconv-slider expconv-${kind}`, title: hint },
    h("span", { class: "xc-label" }, typeset(label), kind === "trial" && h("small", {}, "trial")),
    h("input", { type: "range", min, max, step, value, disabled, "aria-label": name, oninput }),
    h("input", {
      type: "number",
      step: whole ? 1 : "any",
      value: boxed(value),
      disabled,
      "aria-label": `${name}, as a number`,
      onchange,
      onkeydown,
    }),
  );
}

/**
 * @param {Row[]} rows
 * @param {import("./frame.js").Actions} actions
 */
export function drawSliders(rows, { set, reset }) {
  return h(
    "div",
    { class: "expconv-controls" },
    h(
      "div",
      { class: "expconv-sliders" },
      rows.map((row) => drawSlider(row, set)),
    ),
    h("button", { type: "button", title: "Back to the problem as typed", onclick: reset }, "Reset"),
  );
}
