// The frequency response, as a view: gain above phase, with the input's frequencies marked.

import { abs, arg, complex, evaluate, minus, over, plus, polar, raised, times, upTo } from "./floats/algebra.js";
import { polynomial, root } from "./floats/roots.js";
import { form, MAIN } from "./floats/traces.js";
import { combination, frequencyOf, italic, plain, power, wrapped } from "./labels.js";
import { decimal } from "./numbers.js";

/**
 * @typedef {import("./scene.js").Scene} Scene
 * @typedef {import("./scene.js").Transfer} Transfer
 * @typedef {import("./scene.js").Numbers} Numbers
 */

const SAMPLES = 300;
/** In decibels: a pole or zero on the axis goes no further than this from the middle gain. */
const [HIGHEST, DEEPEST] = [80, 120];

/**
 * @param {Scene} scene
 * @param {Transfer} transfer
 * @param {number} frequency
 */
function response({ roots, discrete }, { numerators, delays }, frequency) {
  const z = discrete ? polar(1, frequency) : complex(0, frequency);
  const below = roots.reduce((product, r) => times(product, raised(minus(z, r), r.own)), complex(1));
  const parts = numerators.map((top, i) => {
    const [re, im] = ("re" in top ? [top.re, top.im] : [top, []]).map((part) => evaluate([...part], z));
    return times(plus(re, times(complex(0, 1), im)), polar(1, frequency * (Number(discrete) - delays[i])));
  });
  return over(parts.reduce(plus), below);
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
 * @param {Scene} scene
 * @param {Transfer} transfer
 * @returns {import("./scene.js").Formula}
 */
function formula(scene, { numerators, delays }) {
  const { discrete, digits } = scene;
  const letter = italic(discrete ? "z" : "s");
  /** @type {(p: number[], shift: number) => import("./scene.js").Label} */
  const written = (p, shift) => {
    const terms = p.map((c, k) => /** @type {[number, typeof letter]} */ ([c, power(letter, k + shift)])).reverse();
    return p.filter(Boolean).length > 1 ? wrapped(combination(terms, digits)) : combination(terms, digits);
  };
  const tops = numerators.flatMap((top, i) => {
    if ("re" in top) return [];
    const delay =
      discrete || !delays[i]
        ? []
        : [
            ...plain("\u2009"),
            ...italic("e"),
            [decimal(-delays[i], digits).replace(/^(−?)1$/, "$1"), "sup"],
            ["s", "sup i"],
          ];
    return [
      [
        ...plain(i ? " + " : ""),
        ...written([...top], discrete ? 1 - delays[i] : 0),
        .../** @type {typeof letter} */ (delay),
      ],
    ];
  });
  const own = scene.roots.filter((r) => r.own).map((r) => root(r, r.own));
  const real =
    tops.length === numerators.length && own.every((r) => own.some((other) => other.im === -r.im && other.re === r.re));
  const label = [
    ...(tops.length > 1 ? wrapped(tops.flat()) : tops.flat()),
    ...plain(" / "),
    ...written(polynomial(own), 0),
  ];
  const at = discrete
    ? [...italic("e"), .../** @type {typeof letter} */ ([[`${scene.imaginary}ω`, "sup i"]])]
    : italic(`${scene.imaginary}ω`);
  const summands = [{ line: MAIN, form: null, label: real ? label : plain("the transform of the impulse response") }];
  return { subject: [...italic("H"), ...wrapped(letter)], summands, domain: [...letter, ...plain(" = "), ...at] };
}

/**
 * @param {Scene} scene
 * @param {Transfer} transfer
 * @returns {import("./scene.js").View}
 */
export function frequencyView(scene, transfer) {
  const axis = positions(scene, transfer);
  const values = Array.from(axis, (at) => response(scene, transfer, scene.discrete ? at : 10 ** at));
  const raw = Float64Array.from(values, (value) => 20 * Math.log10(abs(value)));
  const middle = raw.slice().sort()[raw.length >> 1];
  const gains = raw.map((gain) => (gain > middle + HIGHEST || gain < middle - DEEPEST ? NaN : gain));
  let last = 0;
  const phases = Float64Array.from(values, (value, i) => {
    if (Number.isNaN(gains[i])) return NaN;
    const degrees = (180 * arg(value)) / Math.PI;
    return (last = degrees + 360 * Math.round((last - degrees - 1e-6) / 360)); // half a turn is taken as a lag
  });
  const driving = [
    ...new Set(
      scene.roots.filter((r) => r.driven && (r.im || (scene.discrete && r.re < 0))).map((r) => frequencyOf(scene, r)),
    ),
  ];
  const marked = driving.map((frequency) => {
    const [value, time] = [response(scene, transfer, frequency), scene.discrete ? frequency : Math.log10(frequency)];
    const [degrees, beside] = [
      (180 * arg(value)) / Math.PI,
      phases[
        Math.max(
          0,
          axis.findIndex((at) => at >= time),
        )
      ],
    ];
    const phase = degrees + 360 * Math.round((beside - degrees) / 360);
    const reading =
      abs(value) < 1e12 * 10 ** (middle / 20)
        ? `gain ${decimal(abs(value), 3)}, phase ${decimal(Math.round(phase))}°`
        : "resonance";
    return {
      time,
      readings: [20 * Math.log10(abs(value)), phase],
      text: `ω = ${decimal(frequency, scene.digits)}: ${reading}`,
    };
  });
  const panels = [gains, phases].map((samples, i) => {
    const label = plain(i ? "phase, degrees" : "gain, dB");
    const marks = marked
      .map(({ time, readings }) => ({ time, form: form(readings[i]), label: [] }))
      .filter((mark) => Math.abs(mark.form[0] - (i ? 0 : middle)) < (i ? Infinity : DEEPEST));
    return {
      label,
      traces: [{ line: MAIN, label, terms: [{ form: form(1), samples }], impulses: [] }],
      marks,
      part: "",
    };
  });
  const caption = marked.length
    ? `At the input’s ${marked
        .slice(0, 2)
        .map(({ text }) => text)
        .join("; at ")}.`
    : "";
  const unsettled = scene.stability === "unstable" ? " Being unstable, it never settles to this response." : "";
  return {
    name: "Frequency",
    axis: { times: axis, close_up: null, warning: caption + unsettled },
    panels,
    formula: formula(scene, transfer),
    system: "impulse",
    across: null,
    flow: null,
    frequencies: { logarithmic: !scene.discrete, marked: marked.map(({ time }) => time) },
  };
}
