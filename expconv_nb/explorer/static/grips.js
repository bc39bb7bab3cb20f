// A point on a plot that can be moved with a mouse, a finger or the arrow keys.

import { roundUp } from "./axes.js";
import { h } from "./dom.js";

/**
 * @typedef {import("./axes.js").Scale} Scale
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {() => (across: number, up: number) => void} Take  Takes hold of the point, and gives what moves it.
 */

/** The least distance between the round numbers that a point stops at. */
const [POINTER_PIXELS, KEY_PIXELS] = [1.5, 4];
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * The round number near a value, or some notches on from it.
 * @param {Scale} scale
 * @param {number} value
 * @param {number} pixels
 */
function notch(scale, value, pixels, notches = 0) {
  const step = Math.max(roundUp(Math.abs(scale.from(scale.at(value) + pixels) - value)), scale.whole ? 1 : 0);
  return Number(((Math.round(value / step) + notches) * step).toPrecision(12));
}

/**
 * A handler for pointerdown on a plot or on a grip in it. The axes hold still until the pointer is lifted.
 * @param {Frame} frame
 * @param {Scale} x
 * @param {Scale} y
 * @param {Take} take
 */
export function dragging(frame, x, y, take) {
  return (/** @type {PointerEvent & {currentTarget: Element}} */ down) => {
    const plot = down.currentTarget.closest(".xc-plot");
    if (!plot || down.button) return;
    const [move, listeners] = [take(), new AbortController()];
    /** @type {(scale: Scale, pixel: number) => number} */
    const read = (scale, pixel) => {
      const inside = Math.max(Math.min(...scale.pixels), Math.min(Math.max(...scale.pixels), pixel));
      // Zero attracts, so that a pair of roots can be brought to either axis.
      return Math.abs(inside - scale.at(0)) < 3 && !scale.whole ? 0 : notch(scale, scale.from(inside), POINTER_PIXELS);
    };
    const follow = (/** @type {PointerEvent} */ { clientX, clientY, pointerId }) => {
      const box = plot.getBoundingClientRect();
      if (pointerId === down.pointerId) move(read(x, clientX - box.left), read(y, clientY - box.top));
    };
    const lift = () => {
      listeners.abort();
      frame.actions.hold(false);
    };
    const options = { signal: listeners.signal };
    window.addEventListener("pointermove", follow, options);
    window.addEventListener("pointerup", lift, options);
    window.addEventListener("pointercancel", lift, options);
    frame.actions.hold(true);
    if (!down.currentTarget.matches(".xc-grip")) follow(down);
  };
}

/**
 * To lie over a plot's picture. It is HTML, since only there can a touch be kept from scrolling the page.
 * @param {Frame} frame
 * @param {Scale} x
 * @param {Scale} y
 * @param {number[]} point
 * @param {Take} take
 * @param {Record<string, import("./dom.js").Value>} props
 */
export function grip(frame, x, y, [across, up], take, props) {
  const onkeydown = (/** @type {KeyboardEvent & {currentTarget: Element}} */ event) => {
    const [arrow, plot] = [ARROWS[event.key], event.currentTarget.parentElement];
    if (!arrow || !plot) return;
    event.preventDefault();
    event.stopPropagation();
    const [right, upward] = arrow.map((sign) => sign * (event.shiftKey ? 5 : 1));
    const to = [right ? notch(x, across, KEY_PIXELS, right) : across, upward ? notch(y, up, KEY_PIXELS, upward) : up];
    take()(to[0], to[1]);
    // Roots that meet or part change places in the page, so the focus goes to the one that has moved.
    const gap = (/** @type {HTMLElement} */ { dataset }) =>
      Math.hypot(Number(dataset.across) - to[0], Number(dataset.up) - to[1]);
    const grips = () => /** @type {HTMLElement[]} */ ([...plot.querySelectorAll(".xc-grip")]);
    queueMicrotask(() =>
      grips()
        .sort((a, b) => gap(a) - gap(b))[0]
        ?.focus({ preventScroll: true }),
    );
  };
  const place = {
    style: `transform:translate(${x.at(across).toFixed(2)}px,${y.at(up).toFixed(2)}px)`,
    "data-across": across,
    "data-up": up,
  };
  const handlers = { onkeydown, onpointerdown: dragging(frame, x, y, take) };
  return h("div", {
    role: "application",
    ...props,
    class: `xc-grip ${props.class ?? ""}`,
    tabindex: 0,
    ...place,
    ...handlers,
  });
}
