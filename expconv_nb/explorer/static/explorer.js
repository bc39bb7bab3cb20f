// The explorer's state, and when to redraw it.

import { h, patch } from "./dom.js";
import { drawPicture } from "./picture.js";
import { Ranges } from "./ranges.js";
import { weigh } from "./scene.js";

/**
 * @typedef {import("./scene.js").Scene} Scene
 * @typedef {import("./frame.js").Choices} Choices
 * @typedef {{stretch: (factor: number) => void, refit: () => void, open: (choices: Choices) => void}} Kernel
 */

const REST_MILLISECONDS = 450;
const EASE_MILLISECONDS = 70;
const LONGEST_TRAIL = 600;

export class Explorer {
  /** @type {Choices} */
  choices = { unknown: "", view: "", system: "", hidden: [], lit: [], cursor: null, closeUp: false };
  /** @type {Map<string, number>} */
  values = new Map();
  /** @type {import("./scene.js").Root[]} */
  trail = [];
  ranges = new Ranges();
  message = "";
  width = 0;
  root = document.createElement("div");
  tree = h("div", {});
  listeners = new AbortController();
  pressed = false;
  queued = false;
  timer = 0;

  /**
   * @param {Element} parent
   * @param {Scene} scene
   * @param {Kernel} [kernel]
   */
  constructor(parent, scene, kernel) {
    this.scene = scene;
    /** The last scene that was no draft, whose buttons stay while drafts come. */
    this.whole = scene;
    this.kernel = kernel;
    if (scene.draft) kernel?.refit();
    this.root.className = "expconv-explorer";
    parent.append(this.root);
    // Drawing changes the height, which must not happen inside the observer's own callback.
    this.observer = new ResizeObserver(() => requestAnimationFrame(() => this.resize()));
    this.observer.observe(this.root);
    // The sliders are other widgets, so a drag shows only as a pointer that is down somewhere.
    const options = { capture: true, signal: this.listeners.signal };
    for (const type of ["pointerdown", "pointerup", "pointercancel"]) {
      window.addEventListener(type, () => this.press(type === "pointerdown"), options);
    }
    this.resize();
  }

  resize() {
    if (this.root.clientWidth === this.width || this.root.clientWidth < 120) return;
    this.width = this.root.clientWidth;
    this.redraw();
  }

  /**
   * @param {string} key
   * @param {number} value
   */
  set(key, value) {
    this.values.set(key, value);
    this.moved();
  }

  /** @param {Scene} scene */
  show(scene) {
    this.trail = [...this.trail, ...this.scene.roots].slice(-LONGEST_TRAIL);
    // With y(0) = a, a slider that has not been moved goes with a, but its message comes after this one.
    const weights = weigh(this.scene, this.values);
    this.scene.freedoms.forEach(({ key, is_constant }, i) => {
      if (!is_constant && weights[i + 1] === 0) this.values.delete(key);
    });
    this.scene = scene;
    if (!scene.draft) this.whole = scene;
    this.moved();
  }

  /** @param {string} message */
  warn(message) {
    this.message = message;
    this.redraw();
  }

  /** @param {Partial<Choices>} change */
  choose(change) {
    if ("view" in change || "unknown" in change || "closeUp" in change) this.ranges = new Ranges();
    this.choices = { ...this.choices, ...change };
    if ("view" in change || "system" in change) this.kernel?.open(this.choices);
    this.redraw();
    if ("hidden" in change) queueMicrotask(() => this.rest());
  }

  /** @param {boolean} pressed */
  press(pressed) {
    this.pressed = pressed;
    if (!pressed && this.timer) this.moved();
  }

  moved() {
    this.ranges.rest(false);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.pressed || this.rest(), REST_MILLISECONDS);
    this.redraw();
  }

  /** The sliders have stopped, so the axes may now move. */
  rest() {
    if (this.scene.draft) this.kernel?.refit();
    [this.timer, this.trail] = [0, []];
    this.ranges.rest(true);
    const instant = matchMedia("(prefers-reduced-motion: reduce)").matches;
    /** @param {number} before */
    const ease = (before) => {
      const now = performance.now();
      const share = instant ? 1 : 1 - Math.exp((before - now) / EASE_MILLISECONDS);
      if (this.ranges.ease(share)) requestAnimationFrame(() => ease(now));
      this.redraw();
    };
    ease(performance.now());
  }

  /** Draw once for all the changes of this event, and still within its frame. */
  redraw() {
    if (this.queued || !this.width) return;
    this.queued = true;
    queueMicrotask(() => {
      this.queued = false;
      this.draw();
    });
  }

  draw() {
    const { scene, choices, ranges, width, message, trail } = this;
    const unknown = scene.unknowns.find(({ name }) => name === choices.unknown) ?? scene.unknowns[0];
    const view = unknown.views.find(({ name }) => name === choices.view) ?? unknown.views[0];
    const weights = weigh(scene, this.values);
    const offered = this.whole.unknowns[scene.unknowns.indexOf(unknown)] ?? unknown;
    const frame = { scene, unknown, offered, view, weights, choices, ranges, choose: this.choose.bind(this) };
    const tree = drawPicture(frame, { width, message, trail, stretch: this.kernel?.stretch });
    patch(this.root, this.tree, tree);
    this.tree = tree;
  }

  close() {
    this.listeners.abort();
    this.observer.disconnect();
    clearTimeout(this.timer);
    this.root.remove();
  }
}
