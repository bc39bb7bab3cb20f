// Axis ranges that hold still. While a slider moves they only grow, just enough to keep everything
// in sight; when it rests they ease back to a good fit.

/** @typedef {[low: number, high: number]} Range */

/** A picture that fills less of its axis than this is refitted. */
const LOOSE = 0.7;

/**
 * The range of zero and all the finite values.
 * @param {Iterable<number>[]} lists
 * @returns {Range}
 */
export function extent(lists) {
  let [low, high] = [0, 0];
  for (const list of lists) {
    for (const value of list) {
      if (value < low && value > -1e300) low = value;
      if (value > high && value < 1e300) high = value;
    }
  }
  return [low, high];
}

/**
 * @param {Range} range
 * @param {number} share
 * @returns {Range}
 */
export function pad([low, high], share) {
  return [low - share * (high - low), high + share * (high - low)];
}

export class Ranges {
  /** @type {Map<string, {shown: Range, wanted: Range, easing: boolean}>} */
  held = new Map();
  /** @type {Map<string, number>} */
  shapes = new Map();
  /** While a point is dragged they do not even grow, or the point would run from under the pointer. */
  frozen = false;

  /**
   * @param {string} key
   * @param {Range} wanted
   * @returns {Range}
   */
  follow(key, wanted) {
    const held = this.held.get(key);
    if (wanted[0] === wanted[1] || (held && this.frozen)) return held?.shown ?? [-1, 1];
    const [low, high] = held?.shown ?? wanted;
    /** @type {Range} */
    const shown = [Math.min(low, wanted[0]), Math.max(high, wanted[1])];
    this.held.set(key, { shown, wanted, easing: held?.easing ?? false });
    return shown;
  }

  /**
   * Some other number that shapes an axis, which keeps its last value while the axes are frozen.
   * @param {string} key
   * @param {number} wanted
   */
  steady(key, wanted) {
    if (!this.frozen) this.shapes.set(key, wanted);
    return this.shapes.get(key) ?? wanted;
  }

  /** @param {boolean} resting */
  rest(resting) {
    for (const held of this.held.values()) {
      held.easing =
        resting && !this.frozen && held.wanted[1] - held.wanted[0] < LOOSE * (held.shown[1] - held.shown[0]);
    }
  }

  /**
   * Move each loose range a share of the way to its fit, and say whether any moved.
   * @param {number} share
   */
  ease(share) {
    const loose = [...this.held.values()].filter((held) => held.easing);
    for (const held of loose) {
      const { shown, wanted } = held;
      const span = wanted[1] - wanted[0];
      const slack = (shown[1] - shown[0]) / span;
      // Shrinking by a ratio takes about as long from a millionfold as from twofold.
      const left = slack < 1.004 ? 0 : (slack ** (1 - share) - 1) / (slack - 1);
      held.shown = [wanted[0] + left * (shown[0] - wanted[0]), wanted[1] + left * (shown[1] - wanted[1])];
      held.easing = left > 0;
    }
    return loose.length > 0;
  }
}
