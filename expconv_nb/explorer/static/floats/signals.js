// Real causal signals: sums of delayed waves, and impulses.

import {
  abs,
  arg,
  binomial,
  complex,
  conjugate,
  insist,
  plus,
  polar,
  raised,
  same,
  scaled,
  sum,
  times,
  upTo,
} from "./algebra.js";

/**
 * @typedef {import("./algebra.js").Complex} Complex
 * @typedef {object} Wave  The real part of weight · τ^power · e^(root·τ), or root^τ, where τ = t - delay ≥ 0.
 * @property {Complex} root  Not below the real axis.
 * @property {number} power
 * @property {number} delay
 * @property {Complex} weight
 * @property {number} error  Of the weight, at most.
 * @typedef {{at: number, order: number, weight: number}} Impulse
 * @typedef {{waves: Wave[], impulses: Impulse[]}} Signal
 * @typedef {{growth: number, frequency: number, phase: number, weight: number, power: number}} Shape
 * @typedef {{waves: (Shape & {sine: boolean, onset: number | null})[], impulses: Impulse[]}} Forcing
 */

export const ROUNDING = 1e-14;
/** The share of a curve's height that its error may reach: a tenth of a pixel. */
const TOLERANCE = 4e-4;

/** @type {(root: Complex, duration: number, discrete: boolean) => Complex} */
const grow = (root, duration, discrete) =>
  discrete ? raised(root, duration) : polar(Math.exp(root.re * duration), root.im * duration);

/**
 * The sum, with like terms collected. What is left of terms that cancel is zero.
 * @param {Signal[]} signals
 * @returns {Signal}
 */
export function total(signals) {
  /** @type {Map<string, Wave[]>} */
  const groups = new Map();
  for (const wave of signals.flatMap(({ waves }) => waves)) {
    const key = `${wave.power} ${wave.delay.toPrecision(13)}`;
    const group = groups.get(key) ?? [];
    const like = group.find((other) => same(other.root, wave.root));
    if (like) Object.assign(like, { weight: plus(like.weight, wave.weight), error: like.error + wave.error });
    else groups.set(key, [...group, { ...wave }]);
  }
  const waves = [...groups.values()].flat().map((wave) => {
    const [re, im] = [wave.weight.re, wave.weight.im].map((part) => (Math.abs(part) <= wave.error ? 0 : part));
    return { ...wave, weight: complex(re, wave.root.im ? im : 0) };
  });
  /** @type {Impulse[]} */
  const impulses = [];
  for (const { at, order, weight } of signals.flatMap((signal) => signal.impulses)) {
    const like = impulses.find((other) => other.at === at && other.order === order);
    if (!like) impulses.push({ at, order, weight });
    else like.weight = Math.abs(like.weight + weight) < 1e-12 * Math.abs(weight) ? 0 : like.weight + weight;
  }
  return { waves, impulses: impulses.filter(({ weight }) => weight !== 0) };
}

/**
 * The same wave, written in the time since `delay`.
 * @param {Wave} wave
 * @param {number} delay
 * @param {boolean} discrete
 * @returns {Wave[]}
 */
export function rebased(wave, delay, discrete) {
  const gap = delay - wave.delay;
  return upTo(wave.power + 1).map((power) => {
    const by = scaled(grow(wave.root, gap, discrete), binomial(wave.power, power) * gap ** (wave.power - power));
    return { root: wave.root, power, delay, weight: times(wave.weight, by), error: wave.error * abs(by) };
  });
}

/** @type {(signal: Signal, start: number, discrete: boolean) => Signal} From `start` on, and zero before it. */
export const since = ({ waves, impulses }, start, discrete) =>
  total([
    {
      waves: waves.flatMap((wave) => (wave.delay < start ? rebased(wave, start, discrete) : [wave])),
      impulses: impulses.filter(({ at }) => at >= start),
    },
  ]);

/**
 * An input as it was typed, from `start` on.
 * @param {Forcing} forcing
 * @param {number} start
 * @param {boolean} discrete
 */
export function switchedOn(forcing, start, discrete) {
  const waves = forcing.waves.flatMap(({ growth, frequency, phase, weight: size, power, sine, onset }) => {
    let root = discrete ? polar(growth, frequency) : complex(growth, frequency);
    let weight = times(polar(size, phase), sine ? complex(0, -1) : complex(1));
    if (Math.abs(root.im) < 1e-12 * abs(root)) root = complex(root.re);
    if (root.im < 0) [root, weight] = [conjugate(root), conjugate(weight)];
    const wave = { root, power, delay: 0, weight, error: ROUNDING * Math.abs(size) };
    insist(!discrete || Number.isInteger(onset ?? 0));
    return size ? rebased(wave, Math.max(start, onset ?? start), discrete) : [];
  });
  insist(!discrete || forcing.impulses.every(({ at }) => Number.isInteger(at)));
  return since({ waves, impulses: forcing.impulses }, start, discrete);
}

/** @type {(signal: Signal) => Signal} In continuous time, away from any jump. */
export const derivative = ({ waves }) => {
  const parts = waves.flatMap(({ root, power, delay, weight, error }) => [
    { root, power, delay, weight: times(weight, root), error: error * abs(root) },
    ...(power ? [{ root, power: power - 1, delay, weight: scaled(weight, power), error: error * power }] : []),
  ]);
  return total([{ waves: parts, impulses: [] }]);
};

/**
 * The value just after `time`, or just before it.
 * @param {Signal} signal
 * @param {number} time
 * @param {boolean} discrete
 */
export function valueAt({ waves, impulses }, time, discrete, before = false) {
  const started = waves.filter(({ delay }) => (before ? delay < time : delay <= time));
  const values = started.map(
    ({ root, power, delay, weight }) => times(weight, grow(root, time - delay, discrete)).re * (time - delay) ** power,
  );
  return sum(values) + sum(impulses.filter(({ at }) => discrete && at === time).map(({ weight }) => weight));
}

/** Signals on one time axis, in which a time that is there twice is before and after a jump. */
export class Sampler {
  /** @type {Map<string, Float64Array[]>} */
  known = new Map();

  /**
   * @param {Float64Array} times
   * @param {boolean} discrete
   */
  constructor(times, discrete) {
    this.times = times;
    this.discrete = discrete;
  }

  /**
   * A wave's envelope, and that times its cosine and its sine. Signals share most of their waves.
   * @param {Wave} wave
   */
  shapes({ root, power, delay }) {
    const { times: axis, discrete, known } = this;
    const key = `${root.re} ${root.im} ${power} ${delay}`;
    const shapes = known.get(key) ?? upTo(3).map(() => new Float64Array(axis.length));
    const [size, frequency, slack] = [abs(root), discrete ? arg(root) : root.im, 1e-13 * Math.abs(delay)];
    for (let i = known.has(key) ? axis.length : 0; i < axis.length; i++) {
      const age = axis[i] - delay;
      if (axis[i + 1] === axis[i] ? age <= slack : age < -slack) continue;
      const envelope = (discrete ? size ** age : Math.exp(root.re * age)) * (power ? age ** power : 1);
      shapes[0][i] = envelope;
      shapes[1][i] = frequency ? envelope * Math.cos(frequency * age) : envelope;
      shapes[2][i] = root.im ? envelope * Math.sin(frequency * age) : 0;
    }
    known.set(key, shapes);
    return shapes;
  }

  /**
   * Its values. Unless it is a part of a curve that was checked, it is declined if rounding could show.
   * @param {Signal} signal
   */
  values({ waves, impulses }, checked = true) {
    const [values, errors] = upTo(2).map(() => new Float64Array(this.times.length));
    for (const wave of waves) {
      const [[envelope, cos, sin], { re, im }] = [this.shapes(wave), wave.weight];
      for (let i = 0; i < values.length; i++) {
        values[i] += re * cos[i] - im * sin[i];
        errors[i] += wave.error * envelope[i];
      }
    }
    for (const { at, weight } of this.discrete ? impulses : []) {
      const i = this.times.indexOf(at);
      if (i >= 0) values[i] += weight;
    }
    const [height, error] = [values, errors].map((list) => list.reduce((a, b) => Math.max(a, Math.abs(b)), 0));
    insist(!checked || (height < 1e300 && (error <= TOLERANCE * height || (height === 0 && error < 1e-9))));
    return values;
  }
}
