// The scene that Python sends (plots/scene.py defines it), and the one sum the browser does.

/**
 * @typedef {[text: string, style: string][]} Label  Runs of text: "i" italic, "sup", "sub".
 * @typedef {Float64Array} Form  Multiplies the weights: 1, then each condition's change.
 * @typedef {{re: Float64Array, im: Float64Array}} ComplexArray
 * @typedef {Float64Array | ComplexArray} Numbers
 * @typedef {{form: Form, samples: Float64Array}} Term
 * @typedef {{time: number, form: Form, label: Label}} Spot
 * @typedef {{key: string, colour: string, dash: number}} Pen
 * @typedef {{pen: Pen, label: Label, terms: Term[], impulses: Spot[]}} Trace
 * @typedef {{label: Label, traces: Trace[], marks: Spot[], part: string}} Panel
 * @typedef {{times: Float64Array, close_up: number | null, warning: string}} Axis
 * @typedef {{pen: Pen, form: Numbers | null, label: Label}} Summand
 * @typedef {{subject: Label, summands: Summand[], domain: Label}} Formula
 * @typedef {{name: string, axis: Axis, panels: Panel[], formula: Formula, system: string, across: Trace | null}} View
 * @typedef {{pen: Pen, root: Label, entries: Numbers, coefficient: Numbers}} Column
 * @typedef {{label: Label, form: Numbers}} Row
 * @typedef {{name: string, caption: string, columns: Column[], rows: Row[]}} System
 * @typedef {{name: string, label: Label, views: View[], systems: System[]}} Unknown
 * @typedef {{re: number, im: number, label: Label, own: number, driven: number, pens: Pen[]}} Root
 * @typedef {{key: string, label: Label, is_constant: boolean, origin: number, start: number}} Freedom
 * @typedef {object} Scene
 * @property {boolean} discrete
 * @property {Label} variable
 * @property {string} imaginary
 * @property {Freedom[]} freedoms
 * @property {Unknown[]} unknowns
 * @property {Root[]} roots
 * @property {string} stability
 * @property {string} note
 * @property {number} digits
 * @property {boolean} draft  Whether views and systems were left out, to keep up with a slider.
 */

/** A sum this much smaller than its terms is rounding error. */
const NOISE = 1e-13;

/**
 * @param {string} packed  As explorer/wire.py writes it.
 * @returns {Scene}
 */
export function unpack(packed) {
  /** @type {{arrays: string[], scene: string}} */
  const { arrays, scene } = JSON.parse(packed);
  const table = arrays.map((text) => {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    return new Float64Array(bytes.buffer);
  });
  return JSON.parse(scene, (_, value) => (value?.array === undefined ? value : table[value.array]));
}

/**
 * @param {Scene} scene
 * @param {Map<string, number>} values  The sliders, by key.
 */
export function weigh(scene, values) {
  const changes = scene.freedoms.map(({ key, origin, start }) => {
    const change = (values.get(key) ?? start) - origin;
    // A slider cannot hold 1/3 to the last bit, and a growing response would magnify the difference.
    return Math.abs(change) < 1e-10 * Math.abs(origin) ? 0 : change;
  });
  return [1, ...changes];
}

/**
 * @param {Form} form
 * @param {number[]} weights
 */
export function dot(form, weights) {
  let sum = 0;
  let size = 0;
  for (let i = 0; i < form.length; i++) {
    const term = weights[i] && form[i] * weights[i];
    sum += term;
    size += Math.abs(term);
  }
  return Math.abs(sum) < NOISE * size ? 0 : sum;
}

/**
 * @param {Numbers} form
 * @param {number[]} weights
 * @returns {[number, number]}
 */
export function complexDot(form, weights) {
  return "re" in form ? [dot(form.re, weights), dot(form.im, weights)] : [dot(form, weights), 0];
}

/**
 * The first `count` samples of a trace.
 * @param {Trace} trace
 * @param {number[]} weights
 * @param {number} count
 */
export function combine(trace, weights, count) {
  const sum = new Float64Array(count);
  const size = new Float64Array(count);
  for (const { form, samples } of trace.terms) {
    const factor = dot(form, weights);
    if (factor === 0) continue;
    for (let i = 0; i < count; i++) {
      const term = factor * samples[i];
      sum[i] += term;
      size[i] += Math.abs(term);
    }
  }
  for (let i = 0; i < count; i++) if (Math.abs(sum[i]) < NOISE * size[i]) sum[i] = 0;
  return sum;
}
