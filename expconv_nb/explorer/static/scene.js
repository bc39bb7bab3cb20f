// The scene that Python sends (plots/scene.py defines it), and its sums over the conditions.

/**
 * @typedef {[text: string, style: string][]} Label  Runs of text: "i" italic, "sup", "sub".
 * @typedef {Float64Array} Form  Multiplies the weights: 1, then each condition's change.
 * @typedef {{re: Float64Array, im: Float64Array}} ComplexArray
 * @typedef {Float64Array | ComplexArray} Numbers
 * @typedef {{form: Form, samples: Float64Array}} Term
 * @typedef {{time: number, form: Form, label: Label}} Spot
 * @typedef {{key: string, colour: string, dash: number}} LineStyle
 * @typedef {{line: LineStyle, label: Label, terms: Term[], impulses: Spot[]}} Trace
 * @typedef {{label: Label, traces: Trace[], marks: Spot[], part: string}} Panel
 * @typedef {{times: Float64Array, close_up: number | null, warning: string}} Axis
 * @typedef {{line: LineStyle, form: Numbers | null, label: Label}} Summand
 * @typedef {{subject: Label, summands: Summand[], domain: Label}} Formula
 * @typedef {object} View
 * @property {string} name
 * @property {Axis} axis
 * @property {Panel[]} panels
 * @property {Formula} formula
 * @property {string} system
 * @property {Trace | null} across
 * @property {Float64Array | null} flow
 * @property {[number, number] | null} [window]  The part of the axis to show, where a flip needs more.
 * @property {{logarithmic: boolean, marked: {at: number, colour: string}[]}} [frequencies]  Where the axis is of frequency, not time.
 * @typedef {{re: number, im: number}} Complex
 * @typedef {{line: LineStyle, root: Complex, index: number, coefficient: Numbers}} Column
 * @typedef {{name: string, delay: number, columns: Column[], rows: Numbers[]}} System
 * @typedef {{numerators: Numbers[], delays: number[], zeros: [Complex, number][]}} Transfer
 * @typedef {object} Unknown
 * @property {string} name
 * @property {Record<string, Label>} labels
 * @property {string[]} offered
 * @property {View[]} views
 * @property {System[]} systems
 * @property {Transfer | null} transfer
 * @property {string} bracket
 * @typedef {Complex & {own: number, driven: number, lines: LineStyle[]}} Root
 * @typedef {{key: string, name: string, label: Label, kind: string, whole: boolean}} Named
 * @typedef {Named & Record<"value" | "origin" | "low" | "high" | "step", number>} Slider
 * @typedef {{unknown: string, signal: string, label: [string], time: number | null, value: number, band: number[] | null}} Callout
 * @typedef {object} Scene
 * @property {boolean} discrete
 * @property {Label} variable
 * @property {string} imaginary
 * @property {Record<string, number>} spans
 * @property {Slider[]} sliders
 * @property {boolean} linear
 * @property {Unknown[]} unknowns
 * @property {Root[]} roots
 * @property {string} stability
 * @property {(number | null)[] | null} [region]  Of convergence: the edges of Re s, or of |z|.
 * @property {number} digits
 * @property {Callout[]} callouts
 * @property {[unknown: string, view: string]} focus
 * @typedef {object} Setting  What the reader has changed.
 * @property {Record<string, number>} values  Of the sliders that have moved, by key.
 * @property {number[][] | null} roots  Once any is dragged, the two parts of each root; a pair is there once.
 */

/** A sum this much smaller than its terms is rounding error. */
const NOISE = 1e-13;

/**
 * @param {string} packed  As explorer/wire.py writes it.
 * @returns {any}
 */
export function unpack(packed) {
  /** @type {{arrays: string[], data: string}} */
  const { arrays, data } = JSON.parse(packed);
  const table = arrays.map((text) => {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    return new Float64Array(bytes.buffer);
  });
  return JSON.parse(data, (_, value) => (value?.array === undefined ? value : table[value.array]));
}

/**
 * @param {Scene} scene
 * @param {Setting["values"]} values
 */
export function weigh(scene, values) {
  const changes = scene.sliders.map(({ key, origin }) => (values[key] ?? origin) - origin);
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
