// The frequency response, as a view: gain above phase, with the input's frequencies marked.

import { abs, arg, complex, evaluate, magnitude, minus, over, plus, polar, raised, sum, times, upTo } from "./floats/algebra.js";
import { polynomial, root } from "./floats/roots.js";
import { form, MAIN } from "./floats/traces.js";
import { combination, exponential, frequencyOf, italic, plain, power, wrapped } from "./labels.js";
import { decimal } from "./numbers.js";

/**
 * @typedef {import("./scene.js").Scene} Scene
 * @typedef {import("./scene.js").Transfer} Transfer
 * @typedef {import("./scene.js").Complex} Complex
 * @typedef {import("./scene.js").Label} Label
 */

export const GAIN = "gain, dB";
const SAMPLES = 300;
/** In decibels: a gain this far from the middle one is rounding error, at a pole or zero on the axis. */
const FURTHEST = 200;

/** @type {(scene: Scene, frequency: number) => Complex} The value of s, or of z. */
const pointAt = ({ discrete }, frequency) => (discrete ? polar(1, frequency) : complex(0, frequency));
/** @type {(top: Transfer["numerators"][number]) => number[][]} The real and the imaginary coefficients. */
const halves = (top) => ("re" in top ? [[...top.re], [...top.im]] : [[...top], []]);

/** @type {(scene: Scene, transfer: Transfer, frequency: number) => Complex} */
function numerator(scene, { numerators, delays }, frequency) {
  const parts = numerators.map((top, i) => {
    const [re, im] = halves(top).map((part) => evaluate(part, pointAt(scene, frequency)));
    return times(plus(re, times(complex(0, 1), im)), polar(1, frequency * (Number(scene.discrete) - delays[i])));
  });
  return parts.reduce(plus);
}

/** @type {(scene: Scene, transfer: Transfer, frequency: number) => Complex} */
function response(scene, transfer, frequency) {
  const z = pointAt(scene, frequency);
  const below = scene.roots.reduce((product, r) => times(product, raised(minus(z, r), r.own)), complex(1));
  return over(numerator(scene, transfer, frequency), below);
}

/**
 * Whether the numerator's terms cancel to rounding error, as near a repeated zero. The curve has a gap there.
 * @type {(scene: Scene, transfer: Transfer, frequency: number) => boolean}
 */
function isLost(scene, transfer, frequency) {
  const sizes = transfer.numerators.flatMap(halves).map((part) => magnitude(part, pointAt(scene, frequency)));
  return abs(numerator(scene, transfer, frequency)) < 1e-14 * sum(sizes);
}

/**
 * Positions along the axis, closer together near each root and zero. Continuous time has log₁₀ ω.
 * @param {Scene} scene
 * @param {Transfer} transfer
 */
function positions(scene, { zeros }) {
  const points = [...scene.roots, ...zeros.map(([zero]) => zero)];
  const sizes = points.map(abs).filter(Boolean).map(Math.log10);
  const [low, high] = scene.discrete
    ? [0, Math.PI]
    : sizes.length
      ? [Math.floor(Math.min(...sizes) - 0.7), Math.ceil(Math.max(...sizes) + 0.7)]
      : [-1, 1];
  const near = points
    .filter(({ im }) => im > 0)
    .flatMap((z) => {
      const width = Math.max(Math.abs(scene.discrete ? 1 - abs(z) : z.re), 2e-3 * frequencyOf(scene, z));
      return upTo(24).map((i) => frequencyOf(scene, z) + width * Math.tan((i - 11.5) / 8.5));
    });
  const all = [
    ...upTo(SAMPLES + 1).map((i) => low + ((high - low) * i) / SAMPLES),
    ...near.map((w) => (scene.discrete ? w : Math.log10(w))),
  ];
  return Float64Array.from(new Set(all.filter((at) => at >= low && at <= high))).sort();
}

/**
 * H as a quotient of polynomials, unless they are complex.
 * @param {Scene} scene
 * @param {Transfer} transfer
 * @param {Label} letter
 * @returns {Label}
 */
function quotient({ roots, discrete, digits }, { numerators, delays }, letter) {
  /** @type {(p: number[], shift: number) => Label} */
  const written = (p, shift) => {
    const terms = p.map((c, k) => /** @type {[number, Label]} */ ([c, power(letter, k + shift)])).reverse();
    return p.filter(Boolean).length > 1 ? wrapped(combination(terms, digits)) : combination(terms, digits);
  };
  const own = roots.filter((r) => r.own).map((r) => root(r, r.own));
  const tops = numerators.flatMap((top) => ("re" in top ? [] : [[...top]]));
  const paired = own.every((r) => own.some((other) => other.im === -r.im && other.re === r.re));
  if (!paired || tops.length < numerators.length) return plain("the transform of the impulse response");
  const above = tops.flatMap((top, i) => {
    const lag = discrete || !delays[i] ? [] : exponential(combination([[-delays[i], letter]], digits));
    const front = lag.length && `${top}` === "1" ? [] : written(top, discrete ? 1 - delays[i] : 0);
    return [...plain(i ? " + " : ""), ...front, ...lag];
  });
  if (!own.length) return above;
  return [...(tops.length > 1 ? wrapped(above) : above), ...plain(" / "), ...written(polynomial(own), 0)];
}

/** @type {(value: Complex) => number} */
const decibels = (value) => 20 * Math.log10(abs(value));

/** @type {(value: Complex, near: number) => number} In degrees, on the turn nearest `near`. Half a turn is a lag. */
const phase = (value, near) => {
  const degrees = (180 * arg(value)) / Math.PI;
  return degrees + 360 * Math.round((near - degrees - 1e-6) / 360);
};

/**
 * @param {Scene} scene
 * @param {Transfer} transfer
 * @param {Label} subject  As in H(s) = Y(s)/X(s).
 * @returns {import("./scene.js").View}
 */
export function frequencyView(scene, transfer, subject) {
  const { discrete } = scene;
  const axis = positions(scene, transfer);
  const values = Array.from(axis, (at) => (discrete ? at : 10 ** at)).map((frequency) =>
    isLost(scene, transfer, frequency) ? complex(NaN) : response(scene, transfer, frequency),
  );
  const known = Float64Array.from(values, decibels).filter((gain) => !Number.isNaN(gain));
  const middle = known.sort()[known.length >> 1];
  const inSight = (/** @type {Complex} */ value) => Math.abs(decibels(value) - middle) < FURTHEST;
  let last = 0;
  const phases = Float64Array.from(values, (value) => (inSight(value) ? (last = phase(value, last)) : NaN));
  const gains = Float64Array.from(values, (value) => (inSight(value) ? decibels(value) : NaN));

  const marked = scene.roots
    .filter(({ driven, re, im }) => driven && (im > 0 || (discrete && !im && re < 0)))
    .map((driving) => {
      const frequency = frequencyOf(scene, driving);
      const [value, at] = [response(scene, transfer, frequency), discrete ? frequency : Math.log10(frequency)];
      const degrees = phase(value, phases[axis.findIndex((position) => position >= at)] || 0);
      const finite = decibels(value) < middle + 2 * FURTHEST;
      const reading = finite ? `gain ${decimal(abs(value), 3)}, phase ${decimal(Math.round(degrees))}°` : "resonance";
      const text = `ω = ${decimal(frequency, scene.digits)}: ${reading}`;
      return { at, colour: driving.lines[0].colour, text, readings: inSight(value) ? [decibels(value), degrees] : [] };
    });
  const panels = [gains, phases].map((samples, i) => {
    const label = plain(i ? "phase, degrees" : GAIN);
    const marks = marked.flatMap(({ at, readings }) =>
      readings.length ? { time: at, form: form(readings[i]), label } : [],
    );
    const trace = { line: MAIN, label, terms: [{ form: form(1), samples }], impulses: [] };
    return { label, traces: [trace], marks, part: "" };
  });

  const texts = marked.slice(0, 2).map(({ text }) => text);
  const caption = texts.length ? `At the input’s ${texts.join("; at ")}.` : "";
  const unsettled = scene.stability === "unstable" ? " Being unstable, it never settles to this response." : "";
  const [letter, turning] = [italic(discrete ? "z" : "s"), italic(`${scene.imaginary}ω`)];
  return {
    name: "Frequency",
    axis: { times: axis, close_up: null, warning: caption + unsettled },
    panels,
    formula: {
      subject,
      summands: [{ line: MAIN, form: null, label: quotient(scene, transfer, letter) }],
      domain: [...letter, ...plain(" = "), ...(discrete ? exponential(turning) : turning)],
    },
    system: "impulse",
    across: null,
    flow: null,
    frequencies: { logarithmic: !discrete, marked },
  };
}
