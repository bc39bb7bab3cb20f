// The scales of the complex plane: the same on both axes, so that angles and the unit circle are true.

import { linear } from "./axes.js";
import { decimal, powerOfTen } from "./numbers.js";
import { extent } from "./ranges.js";

/**
 * @typedef {import("./ranges.js").Range} Range
 * @typedef {import("./axes.js").Scale} Scale
 */

/** With sizes further apart than this, the slow roots would all sit on the origin. */
const STIFF = 200;

/**
 * The size below which a stiff problem's plane is linear, and above which it is logarithmic; else 0.
 * @param {import("./scene.js").Scene} scene
 */
export function knee({ roots, discrete }) {
  const sizes = roots.map(({ re, im }) => Math.hypot(re, im)).filter((size) => size > 0);
  const least = Math.min(...sizes);
  return !discrete && Math.max(...sizes) > STIFF * least ? 10 ** Math.floor(Math.log10(least)) / 4 : 0;
}

/**
 * @param {Scale} warped  A linear scale of asinh(value / bend).
 * @param {number} bend
 * @returns {Scale}
 */
function logarithmic({ at, from, pixels }, bend) {
  const place = (/** @type {number} */ value) => at(Math.asinh(value / bend));
  const stride = Math.ceil(36 / Math.abs(at(Math.LN10) - at(0)));
  const ticks = [{ value: 0, text: "0" }];
  for (let power = Math.round(Math.log10(4 * bend)) + stride - 1; ticks.length < 40; power += stride) {
    const text = Math.abs(power) < 3 ? decimal(10 ** power) : powerOfTen(power);
    ticks.push({ value: 10 ** power, text }, { value: -(10 ** power), text: `−${text}` });
  }
  const inside = ticks.filter(({ value }) => (place(value) - pixels[0]) * (place(value) - pixels[1]) <= 0);
  return { at: place, from: (pixel) => bend * Math.sinh(from(pixel)), whole: false, pixels, ticks: inside, unit: "" };
}

/**
 * @param {import("./frame.js").Frame} frame
 * @param {{re: number, im: number}[]} points  The roots and zeros.
 * @param {Range} across  Left and right, in pixels.
 * @param {Range} up  Bottom and top.
 * @param {number} bend  As `knee` gives it.
 */
export function planeScales({ scene, ranges }, points, across, up, bend) {
  const warp = (/** @type {number} */ value) => (bend ? Math.asinh(value / bend) : value);
  const circle = scene.discrete ? [-1, 1] : [];
  const [left, right] = extent([points.map(({ re }) => warp(re)), circle]);
  const [, top] = extent([points.map(({ im }) => warp(Math.abs(im))), circle]);
  const margin = 0.17 * Math.max(right - left, 2 * top);
  const re = ranges.follow(`re ${bend}`, [left - margin, right + margin]);
  const im = ranges.follow(`im ${bend}`, [-top - margin, top + margin]);
  const unit = Math.max((re[1] - re[0]) / (across[1] - across[0]), (im[1] - im[0]) / (up[0] - up[1]));
  const size = Math.max(...[...re, ...im].map(Math.abs)); // so that both axes leave out one power of ten
  /** @type {(range: Range, pixels: Range) => Scale} */
  const scale = ([low, high], pixels) => {
    const [middle, half] = [(low + high) / 2, (unit * Math.abs(pixels[1] - pixels[0])) / 2];
    const plain = linear([middle - half, middle + half], pixels, 34, false, size);
    return bend ? logarithmic(plain, bend) : plain;
  };
  return { x: scale(re, across), y: scale(im, up) };
}
