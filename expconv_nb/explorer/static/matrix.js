// The system V·A = B. A column of V, and the entry of A that multiplies it, have their mode's colour.

import { h, typeset } from "./dom.js";
import { binomial, raised, scaled, upTo } from "./floats/algebra.js";
import { linked, picker } from "./frame.js";
import { plain, reference } from "./labels.js";
import { complex, decimal } from "./numbers.js";
import { caption, onRoots } from "./remarks.js";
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
 * @param {number} order
 * @param {import("./scene.js").Scene} scene
 */
function cells(column, order, scene) {
  if (!made.has(column)) {
    const { root, index } = column;
    const entries = upTo(order).map((row) => scaled(raised(root, Math.max(0, row - index)), binomial(row, index)));
    const texts = entries.map(({ re, im }) => complex([re, im], scene));
    made.set(
      column,
      h(
        "div",
        { class: "xc-cells" },
        texts.map((text) => h("div", {}, text)),
      ),
    );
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
 * "augmented_2" comes straight after "augmented", so its number is enough.
 * @param {{name: string}} system
 */
function option({ name }) {
  const spoken = name[0].toUpperCase() + name.slice(1).replace("_", " ");
  return { name, spoken, text: spoken.match(/\d+$/)?.[0] ?? spoken };
}

/**
 * What an entry of B is the value of.
 * @param {Frame} frame
 * @param {import("./scene.js").System} system
 * @param {number} row
 */
function rowLabel({ scene, unknown }, { name, delay }, row) {
  const letter = unknown.labels[`${name}_letter`];
  if (!letter) return [];
  const at =
    decimal(scene.discrete ? delay + row : delay, scene.digits) + (name === "impulse" && !scene.discrete ? "⁺" : "");
  return reference(letter, scene.discrete ? 0 : row, plain(at), unknown.bracket);
}

/** @param {Frame} frame */
export function drawSystem(frame) {
  const { scene, unknown, view, weights, choices } = frame;
  const chosen = choices.system || view.system;
  const system = unknown.systems.find(({ name }) => name === chosen) ?? unknown.systems[0];
  const kind = system.name.replace(/_\d+$/, "");
  const shared = unknown.systems.some(({ name }) => name === `${kind}_2`); // then B is not the whole signal's
  const remark = onRoots(scene);
  const text = (/** @type {import("./scene.js").Numbers} */ form) => complex(complexDot(form, weights), scene);
  const columns = system.columns.map((column) =>
    h(
      "div",
      linked(frame, [column.line], "xc-column"),
      h("div", { class: "xc-heading" }, complex([column.root.re, column.root.im], scene)),
      cells(column, system.rows.length, scene),
    ),
  );
  const coefficients = system.columns.map(({ line, coefficient }) =>
    h("div", linked(frame, [line], `xc-coefficient${"re" in coefficient ? " xc-complex" : ""}`), text(coefficient)),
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
      vector(
        "B",
        system.rows.map((form) => h("div", { class: "xc-value" }, text(form))),
      ),
      h(
        "div",
        { class: "xc-rows" },
        system.rows.map((_, row) => h("div", {}, typeset(shared ? [] : rowLabel(frame, system, row)))),
      ),
    ),
  );
  const about = h(
    "div",
    { class: "xc-about" },
    picker("xc-switch", "System", unknown.systems.map(option), system.name, (name) => frame.choose({ system: name })),
    h("p", {}, caption(scene, kind, system.delay, shared)),
    remark && h("p", { class: "xc-why" }, remark),
  );
  return h("div", { class: `xc-system${columns.length > 6 ? " xc-wide" : ""}` }, about, equation);
}
