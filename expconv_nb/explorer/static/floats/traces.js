// Signals as the parts of a scene: a time axis, colours, traces, the formula and the systems.
// They look as plots/ makes them, so that little changes when the exact scene comes.

import { impulseLabel, modeLabel, plain, waveLabel } from "../labels.js";
import { decimal } from "../numbers.js";
import { abs, complex, minus, same, sum, upTo } from "./algebra.js";
import { rebased, Sampler, since, total } from "./signals.js";
import { rightSide, weightsAt } from "./vandermonde.js";

/**
 * @typedef {import("./algebra.js").Complex} Complex
 * @typedef {import("./roots.js").Root} Root
 * @typedef {import("./signals.js").Signal} Signal
 * @typedef {import("./vandermonde.js").System} System
 * @typedef {import("../scene.js").Scene} Scene
 * @typedef {import("../scene.js").Label} Label
 * @typedef {import("../scene.js").LineStyle} LineStyle
 */

export const MAIN = { key: "main", colour: "ink", dash: 0 };
const [COLOURS, DASHES] = [6, 4];
const [SAMPLES, MOST_SAMPLES] = [450, 4000];
const [MOST_SYSTEMS, LARGEST_ORDER] = [8, 48];

/** @type {(...values: number[]) => Float64Array} */
export const form = (...values) => Float64Array.from(values);
/** @type {(key: string, place: number) => LineStyle} */
export const partLine = (key, place) => ({
  key,
  colour: `part-${place % 2}`,
  dash: (place + Math.floor(place / DASHES)) % DASHES,
});
/** @type {(root: Complex, discrete: boolean) => number} Below zero where its mode decays. */
export const growth = (root, discrete) => (discrete ? Math.round(1e12 * (abs(root) - 1)) / 1e12 : root.re);

/** The roots in the complex plane, each with the slot that gives it its colour. */
export class Spectrum {
  /** @type {(Complex & {slot: number, own: number, driven: number})[]} */
  places = [];
  slots = 0;

  /**
   * @param {boolean} discrete
   * @param {Root[]} own
   * @param {Root[][]} augmented  The input's roots are those that one of these has beyond `base`.
   * @param {Root[]} base
   */
  constructor(discrete, own, augmented = [], base = []) {
    this.discrete = discrete;
    const slowestFirst = (/** @type {Root[]} */ roots) =>
      [...roots].sort((a, b) => growth(b, discrete) - growth(a, discrete));
    for (const root of slowestFirst(own)) this.find(root).own = root.count;
    const order = sum(own.map(({ count }) => count));
    if (order < 4) this.slots = order;
    for (const root of augmented.flatMap(slowestFirst)) {
      const place = this.find(root);
      place.driven = Math.max(place.driven, root.count - (base.find((r) => same(r, root))?.count ?? 0));
    }
  }

  /** @param {Complex} root */
  find({ re, im }) {
    const known = this.places.find((place) => same(place, complex(re, im)));
    const slot = (known ?? this.places.find((place) => same(place, complex(re, -im))))?.slot ?? this.slots++;
    return known ?? this.places[this.places.push({ re, im, slot, own: 0, driven: 0 }) - 1];
  }

  /** @type {(root: Complex, power: number) => LineStyle} */
  line(root, power) {
    const [{ slot }, dashes] = [this.find(root), this.discrete && !abs(root) ? 0 : power];
    return {
      key: `mode-${slot}-${dashes}`,
      colour: `mode-${slot % COLOURS}`,
      dash: (dashes + Math.floor(slot / COLOURS)) % DASHES,
    };
  }

  get marks() {
    return this.places
      .filter(({ own, driven }) => own + driven)
      .map((place) => ({ ...place, lines: upTo(place.own + place.driven).map((power) => this.line(place, power)) }));
  }

  /** Enough digits to tell the roots from each other, and from the unit circle. */
  get digits() {
    const values = [...this.marks, ...(this.discrete ? [complex(1)] : [])];
    const gaps = values.flatMap((a) =>
      values.filter((b) => !same(a, b)).map((b) => abs(minus(a, b)) / Math.max(abs(a), abs(b))),
    );
    const margins = values.map((value) => Math.abs(abs(value) - 1)).filter((gap) => this.discrete && gap > 1e-13);
    return Math.min(14, Math.max(4, 2 + Math.ceil(-Math.log10(Math.min(1, ...gaps, ...margins)))));
  }

  /**
   * @param {Record<string, System[]>} kinds
   * @returns {import("../scene.js").System[]}
   */
  systems(kinds) {
    const named = Object.entries(kinds).flatMap(([kind, systems]) =>
      systems.map((system, i) => ({ name: i ? `${kind}_${i + 1}` : kind, system })),
    );
    const fits = (/** @type {System} */ { roots }) =>
      roots.length && sum(roots.map(({ count }) => count)) <= LARGEST_ORDER;
    return named
      .filter(({ system }) => fits(system))
      .slice(0, MOST_SYSTEMS)
      .map(({ name, system }) => {
        const columns = system.roots.flatMap((root) =>
          weightsAt(system, root).map(({ weight, error }, index) => {
            const [re, im] = [weight.re, weight.im].map((part) => form(Math.abs(part) > error ? part : 0));
            return { line: this.line(root, index), root, index, coefficient: root.im ? { re, im } : re };
          }),
        );
        const sides = rightSide(system);
        const noise = (/** @type {number} */ i) =>
          (1e-13 * Math.abs(sides[i + 1] ?? 0)) / Math.max(1, ...system.roots.map(abs));
        return { name, delay: system.delay, columns, rows: sides.map((b, i) => form(Math.abs(b) > noise(i) ? b : 0)) };
      });
  }
}

/**
 * Times that follow every wave of these signals smoothly, with each jump there twice.
 * @param {Signal[]} signals
 * @param {number} start
 * @param {number} span
 * @param {boolean} discrete
 * @returns {import("../scene.js").Axis}
 */
export function timeAxis(signals, start, span, discrete) {
  if (discrete) {
    const stride = Math.ceil(span / MOST_SAMPLES);
    const times = Float64Array.from(upTo(Math.floor(Math.max(1, span) / stride) + 1), (i) => start + i * stride);
    return {
      times,
      close_up: null,
      warning: stride > 1 ? `Only one sample in ${stride} is drawn; a shorter range shows them all.` : "",
    };
  }
  const [waves, end] = [signals.flatMap((signal) => signal.waves), start + span];
  const jumps = [...new Set(waves.map(({ delay }) => delay))]
    .filter((at) => start < at && at < end)
    .sort((a, b) => a - b);
  const rates = [...new Set(waves.map(({ root }) => root))]
    .map((root) => ({
      step: 1 / Math.max(10 * Math.abs(root.re), 6 * root.im),
      life: root.re < 0 ? 12 / -root.re : Infinity,
    }))
    .filter(({ step }) => step < span / SAMPLES);
  const finest = span / MOST_SAMPLES;
  const times = [];
  for (const [i, first] of [start, ...jumps].entries()) {
    const last = jumps[i] ?? end;
    for (let time = first, count = 0; time < last; count++) {
      times.push(time);
      let step = span / SAMPLES;
      for (const rate of rates) if (time - first < rate.life) step = Math.min(step, rate.step);
      time += count < SAMPLES ? Math.max(step, 1e-12 * Math.abs(time)) : Math.max(step, finest);
    }
    times.push(last);
  }
  const blurred = rates.some(({ step, life }) => step < finest / 3 && life > SAMPLES * step);
  return {
    times: Float64Array.from(times),
    close_up: null,
    warning: blurred ? "This oscillates too fast to be drawn truly over so long a range." : "",
  };
}

/** Makes the traces along one axis. */
export class Tracer {
  /**
   * @param {Scene} scene
   * @param {Spectrum} spectrum
   * @param {import("../scene.js").Axis} axis
   */
  constructor(scene, spectrum, axis) {
    this.scene = scene;
    this.spectrum = spectrum;
    this.axis = axis;
    this.sampler = new Sampler(axis.times, scene.discrete);
  }

  /**
   * @param {Signal} signal
   * @param {LineStyle} line
   * @param {Label} label
   * @returns {import("../scene.js").Trace}
   */
  trace(signal, line, label, checked = line === MAIN) {
    const arrows = this.scene.discrete ? [] : signal.impulses;
    const impulses = arrows.map(({ at, order, weight }) => ({
      time: at,
      form: form(weight),
      label: plain("δ" + "′".repeat(order)),
    }));
    return { line, label, terms: [{ form: form(1), samples: this.sampler.values(signal, checked) }], impulses };
  }

  /**
   * A trace for each mode, whatever its delays.
   * @param {Signal} signal
   * @param {number} start  Where the formula begins to hold.
   */
  modes(signal, start) {
    const { scene, spectrum } = this;
    const { waves, impulses } = since(signal, start, scene.discrete);
    const lines = new Map(this.ordered(waves).map((wave) => [spectrum.line(wave.root, wave.power).key, wave]));
    const traces = [...lines].map(([key, { root, power }]) => {
      const mine = waves.filter((wave) => spectrum.line(wave.root, wave.power).key === key);
      const label = modeLabel(
        scene,
        root,
        power,
        mine.some(({ delay }) => delay > start),
      );
      return this.trace({ waves: mine, impulses: [] }, spectrum.line(root, power), label);
    });
    if (scene.discrete && impulses.length)
      traces.push(this.trace({ waves: [], impulses }, spectrum.line(complex(0), 0), plain("impulses")));
    const early = this.axis.times.findIndex((time) => time >= start);
    for (const { terms } of traces) terms[0].samples.fill(NaN, 0, early);
    return traces;
  }

  /** @param {Signal["waves"]} waves */
  ordered(waves) {
    const slot = (/** @type {Complex} */ root) => this.spectrum.find(root).slot;
    return [...waves].sort((a, b) => a.delay - b.delay || slot(a.root) - slot(b.root) || a.power - b.power);
  }

  /**
   * @param {Signal} signal
   * @param {Label} subject
   * @param {number} start
   * @returns {import("../scene.js").Formula}
   */
  formula(signal, subject, start) {
    const { scene, spectrum } = this;
    const { waves, impulses } = since(signal, start, scene.discrete);
    // A book writes a sequence from a(1) in powers of n.
    const origin = scene.discrete && Math.abs(start) <= 20 ? 0 : start;
    const opening = total([
      {
        waves: waves.filter(({ delay }) => delay === start).flatMap((wave) => rebased(wave, origin, scene.discrete)),
        impulses: [],
      },
    ]);
    const later = waves.filter(({ delay }) => delay !== start);
    const summands = [opening.waves, later].flatMap((group) =>
      this.ordered(group).flatMap((wave) =>
        [wave.weight.re, -wave.weight.im].slice(0, wave.root.im ? 2 : 1).map((weight, sine) => ({
          line: spectrum.line(wave.root, wave.power),
          form: form(weight),
          label: waveLabel(scene, wave, sine ? "sin" : "cos", group === later),
        })),
      ),
    );
    const line = scene.discrete ? spectrum.line(complex(0), 0) : MAIN;
    const kicks = [...impulses]
      .sort((a, b) => a.at - b.at)
      .map(({ at, order, weight }) => ({ line, form: form(weight), label: impulseLabel(scene, at, order) }));
    return {
      subject,
      summands: [...summands, ...kicks],
      domain: [...scene.variable, ...plain(` ≥ ${decimal(start, scene.digits)}`)],
    };
  }
}
