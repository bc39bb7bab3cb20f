// The formula, mode by mode, with the coefficients that the sliders give.

import { h, typeset } from "./dom.js";
import { linked } from "./frame.js";
import { complex } from "./numbers.js";
import { complexDot } from "./scene.js";

/**
 * A coefficient as a sign and the text after it.
 * @param {[number, number]} value
 * @param {number} digits
 */
function signed(value, digits) {
  const text = complex(value, digits);
  if (text.includes(" ")) return { sign: "+", size: `(${text})` };
  return text.startsWith("−") ? { sign: "−", size: text.slice(1) } : { sign: "+", size: text };
}

/** @param {import("./frame.js").Frame} frame */
export function drawFormula(frame) {
  const { unknown, weights, scene } = frame;
  const terms = unknown.formula.map(({ pen, form, label }, i) => {
    const { sign, size } = form ? signed(complexDot(form, weights), scene.digits) : { sign: "+", size: "" };
    // A term that is zero for now keeps its place, so that the others don't jump about.
    const kind = size === "0" ? "xc-term xc-absent" : "xc-term";
    return h(
      "span",
      linked(frame, [pen], kind),
      h("span", { class: "xc-sign" }, i > 0 ? ` ${sign} ` : sign.replace("+", "")),
      h("span", { class: "xc-factor" }, size === "1" && label.length ? "" : size),
      typeset(label),
    );
  });
  const left = h("span", { class: "xc-subject" }, typeset(unknown.label), terms.length ? " ≈ " : " = 0");
  return h("div", { class: "xc-formula xc-math" }, left, terms);
}
