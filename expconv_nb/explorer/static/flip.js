// Flip and slide: one signal passes over the other, and the area under their product traces the convolution.

import { clipped, grid, linear, title } from "./axes.js";
import { drawCurve, drawImpulses } from "./curves.js";
import { h, typeset } from "./dom.js";
import { dragging, grip } from "./grips.js";
import { italic, plain, wrapped } from "./labels.js";
import { MARGIN } from "./layout.js";
import { decimal } from "./numbers.js";
import { polyline, strokes } from "./paths.js";
import { extent, pad } from "./ranges.js";
import { combine } from "./scene.js";

/**
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {import("./scene.js").Trace} Trace
 * @typedef {import("./axes.js").Scale} Scale
 */

/** The share of the time range that is added before the start, where the flipped signal comes from. */
const LEAD = 0.35;

/**
 * A causal signal between its samples; at a jump, just after it.
 * @param {Float64Array} times
 * @param {Float64Array} values
 * @param {number} time
 */
function valueAt(times, values, time) {
  if (time < times[0]) return 0;
  let [low, high] = [0, times.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = times[middle] <= time ? [middle, high] : [low, middle];
  }
  return values[low] + ((values[high] - values[low]) * (time - times[low])) / (times[high] - times[low]);
}

/**
 * Until it is moved, the flipped signal stands where the overlap has become large.
 * @param {Frame} frame
 * @param {Float64Array} times
 * @param {Float64Array} result
 */
function opening({ scene }, times, result) {
  const [low, high] = extent([result]);
  const time = times[result.findIndex((value) => Math.abs(value) > 0.7 * Math.max(-low, high))] ?? 0;
  return scene.discrete ? time : Number(time.toPrecision(2));
}

/**
 * @param {Frame} frame
 * @param {number} width
 * @param {number} height
 */
export function drawFlip(frame, width, height) {
  const { scene, view, choices, ranges } = frame;
  const [{ discrete }, sampled] = [scene, view.axis.times];
  const [first, final] = [sampled[0], sampled[sampled.length - 1]];
  const latest = final + Math.min(0, first); // later, the flipped signal would need samples past the axis
  const [left, last] = view.window ?? [first - LEAD * (latest - first), latest];
  const x = linear([left, last + (discrete ? 0.4 : 0)], [MARGIN.left, width - MARGIN.right], 58, discrete);

  // A causal signal is zero before the axis, which in continuous time shows its jump at the start.
  const before = discrete || view.window ? [] : [2 * left - last, first];
  const times = Float64Array.from([...before, ...sampled]);
  const traces = view.panels.flatMap((panel) => panel.traces);
  const [held, flipped, result] = traces.map((trace) =>
    Float64Array.from([...before.map(() => 0), ...combine(trace, [1], sampled.length)]),
  );
  /** @type {(values: Float64Array) => Float64Array} Past the window, a signal may dwarf all that is seen. */
  const seen = (values) => values.map((value, i) => (!view.window || (times[i] >= left && times[i] <= last) ? value : 0));
  const time = Math.max(
    discrete ? Math.ceil(left) : left,
    Math.min(last, choices.time ?? opening(frame, times, seen(result))),
  );
  const places = discrete
    ? times
    : Float64Array.from({ length: Math.ceil(x.pixels[1] - x.pixels[0]) }, (_, i) => x.from(x.pixels[0] + i));
  const product = places.map((at) => valueAt(times, held, at) * valueAt(times, flipped, time - at) || 0);
  const value = valueAt(times, result, time);

  const share = Math.round((height - MARGIN.bottom) / 2);
  const [top, bottom] = [[seen(held), seen(flipped), discrete ? seen(product) : product], [seen(result)]].map((lists, i) => {
    const [low, high] = extent(lists);
    const room = view.panels[i].traces.some(({ impulses }) => impulses.length)
      ? Math.max(high, 0.6 * (high - low)) || 1
      : high;
    return linear(ranges.follow(`panel ${i}`, pad([low, room], 0.08)), [share, MARGIN.top], 22);
  });
  /** @type {(trace: Trace, values: Float64Array, y: Scale, place: (time: number) => number, count?: number) => import("./dom.js").Branch} */
  const curve = (trace, values, y, place, count = times.length) => {
    const impulses = trace.impulses
      .map((spot) => ({ ...spot, time: place(spot.time) }))
      .filter((spot) => spot.time >= left);
    const plot = { x, y, times, xs: times.map((at) => x.at(place(at))) };
    const drawn = {
      trace: { ...trace, line: { ...trace.line, dash: 0 }, impulses },
      ys: values.subarray(0, count).map(y.at),
      twin: false,
    };
    return h("g", {}, clipped(x, y, [drawCurve(frame, plot, drawn)]), drawImpulses(frame, plot, drawn));
  };
  const [xs, ys] = [places.map(x.at), product.map(top.at)];
  const area = discrete ? strokes(xs, ys, top.at(0)) : `${polyline(xs, ys)}V${top.at(0)}H${xs[0]}Z`;
  const still = (/** @type {number} */ at) => at;
  const take = () => (/** @type {number} */ to) => frame.choose({ time: to });
  /** @type {(y: Scale, labelled: boolean, ...children: import("./dom.js").Child[]) => import("./dom.js").Branch} */
  const picture = (y, labelled, ...children) =>
    h(
      "svg",
      { width, height: share + (labelled ? MARGIN.bottom : 4), onpointerdown: dragging(frame, x, y, take) },
      grid(x, y, labelled),
      h("line", { class: "xc-hair", x1: x.at(time), x2: x.at(time), y1: labelled ? 0 : MARGIN.top, y2: share + 4 }),
      children,
    );

  const dummy = italic(discrete ? "m" : "τ");
  /** @type {(letter: string, argument: import("./scene.js").Label) => import("./scene.js").Label} */
  const call = (letter, argument) => [...italic(letter), ...wrapped(argument, discrete ? "[]" : "()")];
  const names = [call("f", dummy), call("g", [...scene.variable, ...plain(" − "), ...dummy])];
  const reading = [
    ...scene.variable,
    ...plain(` = ${decimal(time)}, ${discrete ? "sum" : "area"} = ${decimal(value, 3)}`),
  ];
  const slider = {
    class: "xc-start",
    role: "slider",
    "aria-label": "Time",
    "aria-valuenow": time,
    "aria-valuemin": left,
    "aria-valuemax": last,
    title: "Drag to slide",
  };
  const key = [0, 1].map((i) => h("span", { class: `xc-${traces[i].line.colour}` }, typeset(names[i])));
  return h(
    "div",
    { class: "xc-chart xc-flip", style: `width:${width}px` },
    h(
      "div",
      { class: "xc-plots" },
      h(
        "div",
        { class: "xc-plot" },
        picture(
          top,
          false,
          h("path", {
            class: discrete ? "xc-product xc-bars" : "xc-product",
            style: `--xc-bar:${Math.min(14, 0.7 * (x.at(1) - x.at(0)))}px`,
            d: area,
          }),
          curve(traces[0], held, top, still),
          curve(traces[1], flipped, top, (at) => time - at),
        ),
        h("div", { class: "xc-title-y xc-names" }, key, h("span", { class: "xc-shaded" }, "their product"), top.unit),
      ),
      h(
        "div",
        { class: "xc-plot" },
        picture(
          bottom,
          true,
          h("g", { class: "xc-ahead" }, curve(traces[2], result, bottom, still)),
          curve({ ...traces[2], impulses: [] }, result, bottom, still, times.filter((at) => at <= time).length),
        ),
        title(
          "y",
          [
            ...wrapped([...italic("f"), ...plain(" ∗ "), ...italic("g")]),
            ...wrapped(scene.variable, discrete ? "[]" : "()"),
          ],
          bottom,
        ),
        title("x", scene.variable, x),
        h("div", { class: "xc-verdict", role: "status" }, typeset(reading)),
        grip(frame, x, bottom, [time, value], take, slider),
      ),
    ),
    h(
      "div",
      { class: "xc-legend xc-names" },
      ["f", "g"].map((letter, i) =>
        h(
          "span",
          { class: `xc-${traces[i].line.colour}` },
          typeset([...italic(letter), ...plain(" = "), ...traces[i].label]),
        ),
      ),
    ),
  );
}
