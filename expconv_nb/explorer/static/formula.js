// The formula, mode by mode, with the coefficients that the sliders give.

import { h, typeset } from "./dom.js";
import { linked } from "./frame.js";
import { paired, polynomial, root } from "./floats/roots.js";
import { Values } from "./floats/problem.js";
import { combination, elapsed, plain, reference } from "./labels.js";
import { complex } from "./numbers.js";
import { complexDot } from "./scene.js";

const MOST_PLACES = 6;

/**
 * A coefficient as a sign and the text after it.
 * @param {[number, number]} value
 * @param {import("./scene.js").Scene} scene
 */
function signed(value, scene) {
  const text = complex(value, scene);
  if (text.includes(" ")) return { sign: "+", size: `(${text})` };
  return text.startsWith("−") ? { sign: "−", size: text.slice(1) } : { sign: "+", size: text };
}

/**
 * The equation that has the dragged roots.
 * @param {import("./frame.js").Frame} frame
 */
function drawEquation({ scene, unknown, setting, equation }) {
  if (!setting.roots || !equation) return null;
  const [[[typed]], [base]] = [equation.matrix, equation.bases];
  const lead = new Values(equation, setting.values).of(typed[typed.length - 1]);
  const monic = polynomial(paired(setting.roots.map(([re, im]) => root({ re, im }))));
  const terms = monic.reverse().map((c, i) => {
    const order = base + typed.length - 1 - i;
    const argument = scene.discrete ? elapsed(scene, -order) : [];
    return /** @type {[number, import("./scene.js").Label]} */ ([
      lead * c,
      reference(unknown.labels.letter, scene.discrete ? 0 : order, argument, unknown.bracket),
    ]);
  });
  return h(
    "span",
    { class: "xc-dragged" },
    typeset([...combination(terms, Math.max(6, scene.digits)), ...plain(" = "), ...(equation.right_side ?? [])]),
  );
}

/** @param {import("./frame.js").Frame} frame */
export function drawFormula(frame) {
  const { view, weights, scene } = frame;
  const { subject, summands, domain } = view.formula;
  let written = 0;
  const terms = summands.flatMap(({ line, form, label }) => {
    const { sign, size } = form ? signed(complexDot(form, weights), scene) : { sign: "+", size: "" };
    // In a short formula, a term that is zero for now keeps its place, so that the others don't jump about.
    if (size === "0" && summands.length > MOST_PLACES) return [];
    const kind = size === "0" ? "xc-term xc-absent" : "xc-term";
    const factor = size === "1" && label.length ? "" : size;
    const joint = factor && /^\d/.test(label[0]?.[0] ?? "") ? " ·" : "";
    return h(
      "span",
      linked(frame, [line], kind),
      h("span", { class: "xc-sign" }, written++ ? `${sign} ` : sign.replace("+", "")),
      h("span", { class: "xc-factor" }, factor + joint),
      typeset(label),
    );
  });
  const left = h("span", { class: "xc-subject" }, typeset(subject), terms.length ? " ≈ " : " = 0");
  return h(
    "div",
    { class: "xc-formula xc-math" },
    drawEquation(frame),
    left,
    terms,
    h("span", { class: "xc-domain" }, typeset(domain)),
  );
}
