// The sentences beside V·A = B.

import { spoken } from "./dom.js";
import { abs, complex, minus } from "./floats/algebra.js";
import { rootText } from "./labels.js";
import { decimal } from "./numbers.js";

/**
 * @typedef {import("./scene.js").Scene} Scene
 * @typedef {import("./scene.js").Root} Root
 */

/** Two roots are close when they differ by less than this share of their size: under a slider, on their way to meet. */
const CLOSE = 0.65;
const NEAR_RESONANCE = 0.2;

/**
 * @param {Scene} scene
 * @param {string} kind
 * @param {number} delay
 * @param {boolean} shared  Whether other systems of this kind make up the signal with it.
 */
export function caption(scene, kind, delay, shared) {
  const instant = `${spoken(scene.variable)}\xa0=\xa0${decimal(delay, scene.digits)}`;
  const since = delay ? `, counted from ${instant}` : "";
  const share = shared ? "one part of " : "";
  if (kind === "augmented")
    return `V gains the input’s roots. A weights the modes of the response to ${share}the input${since}.`;
  if (kind === "convolution")
    return `V has the roots of all the signals. A weights the modes that their convolution gains at ${instant}.`;
  const signal = kind === "impulse" ? `${share}the impulse response` : "the response to the conditions alone";
  return `B holds the first ${scene.discrete ? "values" : "derivatives"} of ${signal}, and A the weights of its modes${since}.`;
}

/**
 * What close or repeated roots do to V.
 * @param {Scene} scene
 */
export function onRoots(scene) {
  // The modes of a discrete zero root are single samples, to which none of this applies.
  const roots = scene.roots.filter((root) => abs(root) || !scene.discrete);
  const factor = spoken(scene.variable);
  const [resonant, repeated] = [roots.find(({ own, driven }) => own && driven), roots.find(({ own }) => own > 1)];
  if (resonant) {
    return `Resonance: the input shares the root ${rootText(scene, resonant)}, so the augmented V is confluent and a mode gains a factor ${factor}.`;
  }
  if (repeated) {
    return (
      `The root ${rootText(scene, repeated)} is repeated, so V is confluent: in place of a copy of its column ` +
      `comes that column’s derivative, and a mode with a factor ${factor}.`
    );
  }
  // A discrete root is judged by its distance from 0 or from 1, whichever is nearer.
  const ends = (scene.discrete ? [0, 1] : [0]).map((end) => complex(end));
  const gap = (/** @type {Root[]} */ [a, b]) =>
    (2 * abs(minus(a, b))) / Math.min(...ends.map((end) => abs(minus(a, end)) + abs(minus(b, end))));
  const pairs = roots.flatMap((a, i) =>
    roots
      .slice(i + 1)
      .filter((b) => a.own || b.own)
      .map((b) => [a, b]),
  );
  const [pair] = pairs
    .filter((two) => gap(two) < (two.every(({ own }) => own) ? CLOSE : NEAR_RESONANCE))
    .sort((p, q) => gap(p) - gap(q));
  if (!pair) return "";
  const names = [...new Set(pair.map((root) => rootText(scene, root)))].join(" and ");
  return `The roots ${names} are close, so two columns of V are nearly alike. To meet B, their coefficients must grow large and nearly cancel.`;
}
