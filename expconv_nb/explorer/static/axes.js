// Scales, ticks, and the grid behind a plot.

import { h, typeset } from "./dom.js";
import { decimal, powerOfTen } from "./numbers.js";

/**
 * @typedef {import("./ranges.js").Range} Range
 * @typedef {object} Scale
 * @property {(value: number) => number} at  The pixel of a value.
 * @property {(pixel: number) => number} from  And the value of a pixel.
 * @property {boolean} whole  Whether only integers have meaning.
 * @property {Range} pixels
 * @property {{value: number, text: string}[]} ticks
 * @property {string} unit  The power of ten that the ticks leave out.
 */

/**
 * The least of 1, 2 and 5 times a power of ten that is not below `least`.
 * @param {number} least
 */
export function roundUp(least) {
  const exponent = Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => Number(`${factor}e${exponent}`)).find((step) => step >= least) ?? least;
}

/**
 * @param {Range} range
 * @param {Range} pixels
 * @param {number} gap  The least distance between ticks, in pixels.
 * @returns {Scale}
 */
export function linear([low, high], pixels, gap, whole = false, size = Math.max(Math.abs(low), Math.abs(high))) {
  const slope = (pixels[1] - pixels[0]) / (high - low);
  const step = roundUp(Math.max(gap / Math.abs(slope), whole ? 1 : 0));
  const exponent = size >= 1e4 || size < 0.01 ? 3 * Math.floor(Math.log10(size) / 3) : 0;
  const first = Math.ceil(low / step - 1e-9);
  const ticks = Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => {
    const value = (first + i) * step;
    return { value, text: decimal(value / 10 ** exponent, 10) };
  });
  const unit = exponent ? `×${powerOfTen(exponent)}` : "";
  return {
    at: (value) => pixels[0] + slope * (value - low),
    from: (pixel) => low + (pixel - pixels[0]) / slope,
    whole,
    pixels,
    ticks,
    unit,
  };
}

/**
 * A scale of logarithms, whose ticks name the powers of ten.
 * @param {Range} range
 * @param {Range} pixels
 * @returns {Scale}
 */
export function decades(range, pixels) {
  const scale = linear(range, pixels, 44, true);
  const ticks = scale.ticks.map(({ value }) => ({
    value,
    text: Math.abs(value) < 3 ? decimal(10 ** value) : powerOfTen(value),
  }));
  return { ...scale, ticks, unit: "" };
}

/**
 * Grid lines, the lines through zero, and the ticks' labels.
 * @param {Scale} x
 * @param {Scale} y
 * @param {boolean} labelled  Whether to label the horizontal axis.
 */
export function grid(x, y, labelled = true) {
  const [[left, right], [bottom, top]] = [x.pixels, y.pixels];
  const kind = (/** @type {string} */ text) => (text === "0" ? "xc-zero" : "xc-rule");
  const columns = x.ticks.map(({ value, text }) =>
    h(
      "g",
      { class: "xc-tick-x", transform: `translate(${x.at(value).toFixed(2)} 0)` },
      h("line", { class: kind(text), y1: top, y2: bottom }),
      labelled && h("text", { y: bottom + 16 }, text),
    ),
  );
  const rows = y.ticks.map(({ value, text }) =>
    h(
      "g",
      { class: "xc-tick-y", transform: `translate(0 ${y.at(value).toFixed(2)})` },
      h("line", { class: kind(text), x1: left, x2: right }),
      h("text", { x: left - 7, y: 4 }, text),
    ),
  );
  return h("g", { "aria-hidden": true }, h("g", {}, columns), h("g", {}, rows));
}

/**
 * A group that shows nothing outside the plot's area.
 * @param {Scale} x
 * @param {Scale} y
 * @param {import("./dom.js").Child[]} children
 */
export function clipped(x, y, children) {
  const [left, top] = [x.pixels[0] - 6, y.pixels[1]];
  const [width, height] = [x.pixels[1] + 6 - left, y.pixels[0] - top];
  return h("svg", { x: left, y: top, width, height, viewBox: `${left} ${top} ${width} ${height}` }, children);
}

/**
 * @param {"x" | "y"} side
 * @param {import("./scene.js").Label} label
 * @param {Scale} scale
 */
export function title(side, label, scale) {
  const unit = scale.unit && h("span", { class: "xc-unit" }, ` (${scale.unit})`);
  return h(
    "div",
    {
      class: `xc-title-${side}${side === "x" && (unit || label.map(([text]) => text).join("").length > 2) ? " xc-long" : ""}`,
    },
    typeset(label),
    unit,
  );
}
