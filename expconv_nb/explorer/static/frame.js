// What every part of the picture is drawn from, and the links between the parts.

import { h, typeset } from "./dom.js";

/**
 * @typedef {import("./scene.js").LineStyle} LineStyle
 * @typedef {object} Choices  What the reader has chosen or is pointing at.
 * @property {string} unknown
 * @property {string} view
 * @property {string} system
 * @property {boolean} matrix  Whether V·A = B is open.
 * @property {string[]} hidden  The keys of lines switched off.
 * @property {string[]} lit  The keys of lines pointed at.
 * @property {number | null} cursor  The sample under the crosshair.
 * @property {number} chart  And which chart that is in, where there are two.
 * @property {boolean} closeUp
 * @property {number | null} time  How far a flipped signal has slid.
 * @typedef {object} Actions
 * @property {(values: Record<string, number>) => void} set  Moves sliders, by key.
 * @property {(roots: number[][]) => void} placeRoots
 * @property {() => void} reset
 * @property {(factor: number) => void} stretch  Lengthens the time range.
 * @property {(held: boolean) => void} hold  Keeps the axes still under a drag.
 * @property {(values: Record<string, number>) => number[] | null} startAt  Where the trajectory would start.
 * @typedef {object} Frame
 * @property {import("./scene.js").Scene} scene
 * @property {import("./scene.js").Unknown} unknown
 * @property {import("./scene.js").Setting} setting
 * @property {(import("./floats/problem.js").Common & import("./floats/problem.js").Equations) | null} equation  If there is just one, its roots can be dragged.
 * @property {Actions} actions
 * @property {import("./scene.js").View} view
 * @property {number[]} weights
 * @property {import("./scene.js").Callout[]} callouts  None, unless all is as typed.
 * @property {Choices} choices
 * @property {(change: Partial<Choices>) => void} choose
 * @property {import("./ranges.js").Ranges} ranges
 */

/**
 * Attributes that give an element its lines' colour, and light or dim it with them.
 * @param {Frame} frame
 * @param {LineStyle[]} lines
 * @param {string} kind
 */
export function inked({ choices }, lines, kind) {
  const lit = lines.some((line) => choices.lit.includes(line.key));
  const state = lit ? " xc-lit" : choices.lit.length ? " xc-dim" : "";
  return { class: `${kind} xc-${lines[0].colour}${state}`, "data-line": lines.map((line) => line.key).join(" ") };
}

/**
 * As `inked`, for an element that also lights its lines when it is pointed at or focused.
 * @param {Frame} frame
 * @param {LineStyle[]} lines
 * @param {string} kind
 */
export function linked(frame, lines, kind) {
  const light = () => frame.ranges.frozen || frame.choose({ lit: lines.map((line) => line.key) });
  const unlight = () => frame.choose({ lit: [] });
  return {
    ...inked(frame, lines, kind),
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
 * @param {{name: string, label?: import("./scene.js").Label, spoken?: string, text?: string}[]} options
 * @param {string} chosen
 * @param {(name: string) => void} pick
 */
export function picker(kind, label, options, chosen, pick) {
  const buttons = options.map(({ name, label: letter, spoken = name, text = name }) => {
    const props = { type: "button", "aria-label": spoken, "aria-pressed": name === chosen };
    return h("button", { ...props, onclick: () => pick(name) }, letter ? typeset(letter) : text);
  });
  return h("div", { class: kind, role: "group", "aria-label": label }, buttons);
}
