// A sequence with other delays, which has the same values but reads as a book writes it.
// It makes the choices of signals/sequences.py, so that the modes stay put when the exact scene comes.

import { abs, same, sum, upTo } from "./algebra.js";
import { rebased, since, total, valueAt } from "./signals.js";

/** @typedef {import("./signals.js").Signal} Signal */

/** The longest gap across which two pieces are merged. */
const NEAR = 8;

/** @type {(signal: Signal) => number[]} */
const delaysOf = ({ waves }) => [...new Set(waves.map(({ delay }) => delay))].sort((a, b) => a - b);

/**
 * The same sequence, with the piece that starts at `from` starting at `to`, and impulses for the difference.
 * @param {Signal} signal
 * @param {number} from
 * @param {number} to
 */
function moved({ waves, impulses }, from, to) {
  const piece = waves.filter(({ delay }) => delay === from);
  const counted = piece.flatMap((wave) => rebased(wave, to, true));
  const [early, sign] = to < from ? [counted, -1] : [piece, 1];
  const noise = 100 * sum(early.map(({ error }) => error));
  const excess = upTo(Math.abs(to - from))
    .map((i) => Math.min(from, to) + i)
    .map((at) => ({ at, order: 0, weight: sign * valueAt({ waves: early, impulses: [] }, at, true) }));
  return total([
    { waves: waves.filter(({ delay }) => delay !== from), impulses },
    { waves: counted, impulses: excess.filter(({ weight }) => Math.abs(weight) > noise) },
  ]);
}

/** @param {Signal} signal */
function length({ waves, impulses }) {
  const alive = waves.filter(({ weight }) => abs(weight));
  const highest = alive.filter(
    (a) => !alive.some((b) => b.delay === a.delay && b.power > a.power && same(a.root, b.root)),
  );
  return impulses.length + sum(highest.map(({ root, power }) => (power + 1) * (root.im ? 2 : 1)));
}

/**
 * A piece drops up to `slack` leading zeros, and then joins the one before it unless that is longer to write.
 * @param {Signal} whole
 * @param {number} start
 * @param {number} slack
 */
export function tidy(whole, start, slack) {
  let signal = since(whole, start, true);
  for (const first of delaysOf(signal)
    .filter((delay) => delay > start)
    .reverse()) {
    const piece = { waves: signal.waves.filter(({ delay }) => delay === first), impulses: [] };
    const zeros = upTo(slack).filter((i) => !moved(piece, first, first + i + 1).impulses.length).length;
    signal = moved(signal, first, first + zeros);
  }
  const delays = [start, ...delaysOf(signal).filter((delay) => delay > start)];
  for (let i = delays.length - 1; i > 0; i--) {
    if (delays[i] - delays[i - 1] > NEAR) continue;
    const merged = moved(signal, delays[i], delays[i - 1]);
    const past = (/** @type {Signal} */ { impulses }) => impulses.filter(({ at }) => at < 0).length;
    if (length(merged) <= length(signal) && past(merged) <= past(signal)) signal = merged;
  }
  return signal;
}
