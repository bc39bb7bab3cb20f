// What every part of the picture is drawn from, and the links between the parts.

import { h, typeset } from "./dom.js";

/**
 * @typedef {import("./scene.js").Pen} Pen
 * @typedef {object} Choices  What the reader has chosen or is pointing at.
 * @property {string} unknown
 * @property {string} view
 * @property {string} system
 * @property {string[]} hidden  The keys of pens switched off.
 * @property {string[]} lit  The keys of pens pointed at.
 * @property {number | null} cursor  The sample under the crosshair.
 * @property {boolean} closeUp
 * @typedef {object} Frame
 * @property {import("./scene.js").Scene} scene
 * @property {import("./scene.js").Unknown} unknown
 * @property {{views: {name: string}[], systems: {name: string}[]}} offered  Including any that a draft lacks.
 * @property {import("./scene.js").View} view
 * @property {number[]} weights
 * @property {Choices} choices
 * @property {(change: Partial<Choices>) => void} choose
 * @property {import("./ranges.js").Ranges} ranges
 */

/**
 * Attributes that give an element its pens' colour, and light or dim it with them.
 * @param {Frame} frame
 * @param {Pen[]} pens
 * @param {string} kind
 */
export function inked({ choices }, pens, kind) {
  const lit = pens.some((pen) => choices.lit.includes(pen.key));
  const state = lit ? " xc-lit" : choices.lit.length ? " xc-dim" : "";
  return { class: `${kind} xc-${pens[0].colour}${state}`, "data-pen": pens.map((pen) => pen.key).join(" ") };
}

/**
 * As `inked`, for an element that also lights its pens when it is pointed at or focused.
 * @param {Frame} frame
 * @param {Pen[]} pens
 * @param {string} kind
 */
export function linked(frame, pens, kind) {
  const light = () => frame.choose({ lit: pens.map((pen) => pen.key) });
  const unlight = () => frame.choose({ lit: [] });
  return {
    ...inked(frame, pens, kind),
    onpointerenter: light,
    onpointerleave: unlight,
    onfocus: (/** @type {{target: Element}} */ event) => event.target.matches(":focus-visible") && light(),
    onblur: unlight,
  };
}

/**
 * A row of buttons of which one is chosen.
 * @param {string} kind
 * @param {string} label
 * @param {{name: string, label?: import("./scene.js").Label}[]} options
 * @param {{name: string}} chosen
 * @param {(name: string) => void} pick
 */
export function picker(kind, label, options, chosen, pick) {
  const buttons = options.map(({ name, label: text }) => {
    const props = { type: "button", "aria-label": name, "aria-pressed": name === chosen.name };
    return h("button", { ...props, onclick: () => pick(name) }, text ? typeset(text) : name);
  });
  return h("div", { class: kind, role: "group", "aria-label": label }, buttons);
}
