// The explorer on a page of its own, with the browser's sliders in place of ipywidgets'.

import { Explorer } from "./explorer.js";
import { unpack } from "./scene.js";
import { boxed, cleaned } from "./sliders.js";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 * @param {Record<string, unknown>} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function add(parent, tag, properties) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  parent.append(element);
  return element;
}

/**
 * Add one slider with its number box, and return the function that resets it.
 * @param {Element} parent
 * @param {import("./sliders.js").Track} track
 * @param {string} name
 * @param {Explorer} explorer
 */
function addSlider(parent, track, name, explorer) {
  const { key, low, high, step, value } = track;
  const row = add(parent, "div", { className: "expconv-slider" });
  add(row, "span", { textContent: name });
  // Counting notches from the typed value makes that value exact.
  const notch = (/** @type {number} */ number) => String(Math.round((number - value) / step));
  const slider = add(row, "input", { type: "range", min: notch(low), max: notch(high), ariaLabel: name });
  const box = add(row, "input", { type: "number", step: "any", ariaLabel: `${name}, as a number` });
  /** @param {number} number */
  const move = (number) => {
    slider.min = notch(Math.min(low, number));
    slider.max = notch(Math.max(high, number));
    slider.value = notch(number);
    show(number);
  };
  /** @param {number} number */
  const show = (number) => {
    box.value = String(boxed(number));
    slider.ariaValueText = box.value;
    explorer.set(key, number);
  };
  slider.oninput = () => show(cleaned(value + step * slider.valueAsNumber, track));
  box.onchange = () => move(Number.isFinite(box.valueAsNumber) ? box.valueAsNumber : value);
  move(value);
  return () => move(value);
}

/**
 * @param {Element} parent
 * @param {{scene: string, tracks: import("./sliders.js").Track[], names: string[]}} data
 */
export function page(parent, { scene, tracks, names }) {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const paint = () => document.documentElement.setAttribute("theme", dark.matches ? "dark" : "light");
  dark.addEventListener("change", paint);
  paint();
  const bar = add(parent, "div", { className: "expconv-controls" });
  const explorer = new Explorer(parent, unpack(scene));
  const rows = add(bar, "div", { className: "expconv-sliders" });
  const resets = tracks.map((track, i) => addSlider(rows, track, names[i], explorer));
  add(bar, "button", { textContent: "Reset", onclick: () => resets.forEach((reset) => reset()) });
  if (!tracks.length) bar.remove();
}
