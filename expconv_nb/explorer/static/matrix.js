// The system V·A = B. A column of V, and the entry of A that multiplies it, have their mode's colour.

import { h, typeset } from "./dom.js";
import { linked, picker } from "./frame.js";
import { complex } from "./numbers.js";
import { complexDot } from "./scene.js";

/**
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {import("./scene.js").Column} Column
 * @typedef {import("./dom.js").Branch} Branch
 */

/**
 * V does not move with the conditions, so its cells are made once for each scene.
 * @type {WeakMap<Column, Branch>}
 */
const made = new WeakMap();

/**
 * @param {Column} column
 * @param {import("./scene.js").Scene} scene
 */
function cells(column, scene) {
  if (!made.has(column)) {
    const { re, im } = "re" in column.entries ? column.entries : { re: column.entries, im: null };
    const texts = Array.from(re, (value, i) => complex([value, im?.[i] ?? 0], scene));
    made.set(column, h("div", { class: "xc-cells" }, texts.map((text) => h("div", {}, text))));
  }
  return made.get(column);
}

/**
 * @param {string} name
 * @param {Branch[]} entries
 */
function vector(name, entries) {
  const heading = h("div", { class: "xc-heading" }, h("i", {}, name));
  return h("div", { class: `xc-bracket xc-vector xc-${name}` }, h("div", {}, heading, entries));
}

/**
 * "Augmented 2" comes straight after "Augmented", so its number is enough.
 * @param {{name: string}} system
 * @returns {{name: string, label?: import("./scene.js").Label}}
 */
function abbreviated({ name }) {
  const number = name.match(/\d+$/);
  return number ? { name, label: [[number[0], ""]] } : { name };
}

/** @param {Frame} frame */
export function drawSystem(frame) {
  const { scene, unknown, offered, view, weights, choices } = frame;
  const chosen = choices.system || view.system;
  const system = unknown.systems.find(({ name }) => name === chosen) ?? unknown.systems[0];
  const text = (/** @type {import("./scene.js").Numbers} */ form) => complex(complexDot(form, weights), scene);
  const columns = system.columns.map((column) =>
    h(
      "div",
      linked(frame, [column.pen], "xc-column"),
      h("div", { class: "xc-heading" }, typeset(column.root)),
      cells(column, scene),
    ),
  );
  const coefficients = system.columns.map(({ pen, coefficient }) =>
    h("div", linked(frame, [pen], `xc-coefficient${"re" in coefficient ? " xc-complex" : ""}`), text(coefficient)),
  );
  const equation = h(
    "div",
    { class: "xc-equation xc-math", tabindex: 0, role: "group", "aria-label": "V times A equals B" },
    h("div", { class: "xc-bracket xc-V" }, columns),
    h(
      "div",
      { class: "xc-sides" },
      vector("A", coefficients),
      h("div", { class: "xc-equals" }, "="),
      vector("B", system.rows.map(({ form }) => h("div", { class: "xc-value" }, text(form)))),
      h("div", { class: "xc-rows" }, system.rows.map(({ label }) => h("div", {}, typeset(label)))),
    ),
  );
  const about = h(
    "div",
    { class: "xc-about" },
    h("div", { class: "xc-name" }, typeset([["V·A", "i"], [" = ", ""], ["B", "i"]])),
    picker("xc-switch", "System", offered.systems.map(abbreviated), system, (name) => frame.choose({ system: name })),
    h("p", {}, system.caption),
    scene.note && h("p", { class: "xc-why" }, scene.note),
  );
  return h("div", { class: `xc-system${columns.length > 6 ? " xc-wide" : ""}` }, about, equation);
}
