// Where the scene for a setting comes from: an exact one if that fits, or else floats.

import { contradicts, floatScene } from "./floats/scene.js";

/**
 * @typedef {import("./scene.js").Scene} Scene
 * @typedef {import("./scene.js").Setting} Setting
 * @typedef {import("./scene.js").Slider} Slider
 * @typedef {{scene: Scene, parameters: Slider[], problem: import("./floats/problem.js").Problem | null}} Opening
 * @typedef {object} Request  As in explorer/scenes.py.
 * @property {Record<string, number>} parameters
 * @property {Setting["roots"]} roots
 * @property {number} zoom
 * @property {string} unknown
 * @property {string} view
 * @property {Record<string, number> | null} spans
 * @property {boolean} dragging
 * @typedef {{request: Request, scene?: Scene, error?: string}} Answer
 */

/** @type {(request: Pick<Request, "parameters" | "roots" | "zoom">) => string} Equal where the curves are. */
const identity = ({ parameters, roots, zoom }) => JSON.stringify([Object.entries(parameters).sort(), roots, zoom]);
/** @type {(a: Request, b: Request) => boolean} */
const alike = (a, b) => identity(a) === identity(b) && a.unknown === b.unknown && a.view === b.view;

export class Sources {
  /** @param {Opening} opening */
  constructor({ scene, parameters, problem }) {
    this.parameters = parameters;
    this.problem = problem;
    /** @type {{request: Request, scene: Scene}} */
    this.first = {
      request: { parameters: {}, roots: null, zoom: 1, unknown: "", view: "", spans: null, dragging: false },
      scene,
    };
    this.latest = this.first;
    /** @type {Answer | null} */
    this.failure = null;
    this.check(this.first);
  }

  /**
   * Floats are given up for good if they ever differ from an exact scene.
   * @param {{request: Request, scene: Scene}} answer
   */
  check({ request, scene }) {
    const setting = { values: request.parameters, roots: request.roots };
    if (this.problem && this.isLive(request) && contradicts(this.problem, scene, setting)) this.problem = null;
  }

  /** @param {Request} request */
  isLive({ parameters }) {
    return Object.keys(parameters).every((key) => this.problem && Object.hasOwn(this.problem.parameters, key));
  }

  /**
   * An answer to another view of the same widget does not displace the one that this view needs.
   * @param {Answer} answer
   * @param {Request} needed
   */
  receive({ request, scene, error }, needed) {
    if (!scene) this.failure = { request, error };
    else if (alike(request, needed) || !alike(this.latest.request, needed))
      this.check((this.latest = { request, scene }));
  }

  /** @param {Request} request */
  error(request) {
    return this.failure && alike(this.failure.request, request) ? this.failure.error : undefined;
  }

  /**
   * @param {Request} request
   * @param {Setting} setting
   */
  exact(request, { values }) {
    return [this.latest, this.first].find(({ request: answered, scene }) => {
      const unknown = scene.unknowns.find(({ name }) => name === request.unknown);
      const view = unknown?.offered.includes(request.view) ? request.view : unknown?.offered[0];
      const has = view === "Frequency" ? unknown?.transfer : unknown?.views.some(({ name }) => name === view);
      return (
        has &&
        identity(answered) === identity(request) &&
        (scene.linear || !scene.sliders.some(({ key }) => key in values))
      );
    });
  }

  /**
   * @param {Request} request
   * @param {Setting} setting
   * @param {boolean} systems
   */
  floats(request, setting, systems) {
    const { scene } = this.first;
    const unknown = scene.unknowns.find(({ name }) => name === request.unknown) ?? scene.unknowns[0];
    if (!this.problem || !this.isLive(request) || this.error(request)) return null;
    return floatScene(this.problem, scene, setting, {
      unknown,
      view: request.view,
      zoom: request.zoom,
      spans: request.spans ?? scene.spans,
      systems,
    });
  }
}
