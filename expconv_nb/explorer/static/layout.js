// From a view and the sliders to positions on the screen.

import { decades, linear } from "./axes.js";
import { calloutsOn } from "./callouts.js";
import { portraitRanges } from "./portrait.js";
import { extent, pad } from "./ranges.js";
import { combine, dot } from "./scene.js";

/**
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {import("./ranges.js").Range} Range
 * @typedef {{trace: import("./scene.js").Trace, values: Float64Array}} Series
 * @typedef {Series & {ys: Float64Array, offScale: boolean, twin: boolean}} Curve
 * @typedef {object} Plot
 * @property {import("./scene.js").Panel} panel
 * @property {import("./axes.js").Scale} x
 * @property {import("./axes.js").Scale} y
 * @property {Float64Array} across  The horizontal values: times, or the other coordinate of a phase plane.
 * @property {Float64Array} times
 * @property {Float64Array} xs
 * @property {Curve[]} curves
 * @property {[time: number, value: number][]} marks
 * @property {import("./scene.js").Callout[]} callouts
 * @property {number} width
 * @property {number} height
 * @property {boolean} last
 */

export const MARGIN = { left: 52, right: 34, top: 21, bottom: 22 };

/** How many of the main curve's heights its parts may add on each side. plots/figure.py agrees. */
const REACH = 2;

/** And how much is added for a part that goes further, and so can't be shown whole anyway. */
const GLIMPSE = 0.4;

/**
 * The range to show. Modes that cancel can dwarf their sum, and must not flatten it.
 * @param {Frame} frame
 * @param {Series[]} series
 * @param {number[]} marked
 * @returns {Range}
 */
function wanted(frame, series, marked) {
  if (frame.view.frequencies) {
    // Zero decibels may be far from every gain, and is no more than a unit.
    const all = [...series.flatMap(({ values }) => [...values]), ...marked].filter(Number.isFinite);
    const [least, most] = [Math.min(...all), Math.max(...all)];
    if (all.length) return most - least > 2 ? pad([least, most], 0.1) : [least - 10, most + 10];
  }
  const main = extent(series.filter(({ trace }) => trace.line.colour === "ink").map(({ values }) => values));
  const [[floor, ceiling], glimpse] = [pad(main, REACH), pad(main, GLIMPSE)];
  const kept = series.map(({ values }) => {
    const [low, high] = extent([values]);
    if (floor === ceiling || (low >= floor && high <= ceiling)) return [low, high];
    return values.filter((value) => value >= glimpse[0] && value <= glimpse[1]);
  });
  let [low, high] = extent([...kept, marked]);
  // An impulse's arrow needs room on its side of the axis.
  const room = 0.6 * (high - low) || 1;
  for (const { form } of series.flatMap(({ trace }) => trace.impulses)) {
    const weight = dot(form, frame.weights);
    if (weight > 0) high = Math.max(high, room);
    if (weight < 0) low = Math.min(low, -room);
  }
  return pad([low, high], 0.07);
}

/**
 * Whether these values are the main curve's, and so would be hidden under it.
 * @param {Float64Array} values
 * @param {Series} first
 */
function coincide(values, first) {
  const [low, high] = extent([first.values]);
  const differs = (/** @type {number} */ value, /** @type {number} */ i) =>
    Math.abs(value - first.values[i]) >= 1e-3 * (high - low);
  return first.trace.line.colour === "ink" && !values.some(differs);
}

/**
 * @param {Frame} frame
 * @param {number} width
 * @param {number} height
 * @returns {Plot[]}
 */
export function layOut(frame, width, height) {
  const { view, choices, weights, ranges } = frame;
  const { times, close_up } = view.axis;
  const count = choices.closeUp && close_up ? times.findIndex((time) => time > close_up) : times.length;
  const across = view.across ? combine(view.across, weights, count) : times.subarray(0, count);
  const whole = frame.scene.discrete && !view.across && !view.frequencies;
  /** @type {Range} */
  const pixels = [MARGIN.left, width - MARGIN.right];
  const aspect = (pixels[1] - pixels[0]) / (height - MARGIN.bottom - MARGIN.top);
  const portrait =
    view.flow && portraitRanges(view.flow, across, combine(view.panels[0].traces[0], weights, count), aspect);
  const span = view.across
    ? ranges.follow("across", portrait?.[0] ?? pad(extent([across]), 0.07))
    : /** @type {Range} */ ([times[0] - (whole ? 0.4 : 0), times[count - 1] + (whole ? 0.4 : 0)]);
  const x = view.frequencies?.logarithmic ? decades(span, pixels) : linear(span, pixels, 58, whole);
  const xs = across.map(x.at);
  const share = Math.round((height - MARGIN.bottom) / view.panels.length);

  return view.panels.map((panel, i) => {
    const series = panel.traces
      .filter((trace) => !choices.hidden.includes(trace.line.key))
      .map((trace) => ({ trace, values: combine(trace, weights, count) }));
    /** @type {Plot["marks"]} */
    const marks = panel.marks
      .filter(({ time }) => time >= times[0] && time <= times[count - 1] && !choices.hidden.includes("main"))
      .map(({ time, form }) => [time, dot(form, weights)]);
    const traces = panel.part ? [] : series.map(({ trace }) => trace);
    const callouts = calloutsOn(frame, traces, times[0], times[count - 1]);
    const marked = [...marks.map(([, value]) => value), ...callouts.flatMap(({ value, band }) => band ?? value)];
    const [low, high] = portrait?.[1] ?? wanted(frame, series, marked);
    // A peak's label needs room above it.
    const top = Math.max(high, ...callouts.map(({ value }) => value + 0.13 * (high - low)));
    const range = ranges.follow(`${view.name} ${i}`, [low, top]);
    const y = linear(range, [share, MARGIN.top], view.panels.length > 1 ? 17 : 28);
    const curves = series.map(({ trace, values }) => ({
      trace,
      values,
      ys: values.map(y.at),
      offScale: values.some((value) => value < range[0] || value > range[1]),
      twin: trace.line.colour !== "ink" && coincide(values, series[0]),
    }));
    const last = i === view.panels.length - 1;
    const below = last ? MARGIN.bottom : 4;
    return { panel, x, y, across, times, xs, curves, marks, callouts, width, height: share + below, last };
  });
}
