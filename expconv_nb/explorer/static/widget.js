// The explorer as an anywidget. explorer/canvas.py is its other half.

import { Explorer } from "./explorer.js";
import { heartbeat } from "./heartbeat.js";
import { unpack } from "./scene.js";
import { boxed, cleaned } from "./sliders.js";

/**
 * @typedef {object} Model
 * @property {(name: string) => any} get
 * @property {(name: string, value: unknown) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, handler: () => void) => void} on
 * @property {(content: object) => void} send
 */

/**
 * Keep a condition's slider, its number box and the picture together, with no help from the kernel.
 * @param {Model} model
 * @param {Explorer} explorer
 * @param {number} index
 */
function connect(model, explorer, index) {
  const [slider, box] = [`slider_${index}`, `box_${index}`];
  const track = () => model.get("tracks")[index];
  const position = () => cleaned(model.get(slider), track());
  /** @type {number | null} */
  let pending = null;
  const slid = () => {
    pending = null;
    explorer.set(track().key, position());
    model.set(box, boxed(position()));
    model.save_changes(); // or the kernel's echo of an older value would pass for a typed one
  };
  const typed = () => {
    if (pending === null && model.get(box) === boxed(position())) return;
    pending = model.get(box);
    explorer.set(track().key, model.get(box));
    // A busy kernel has yet to be sent the end of an earlier drag, which must not overtake this number.
    model.send({ request: "echo" });
  };
  const echoed = () => {
    // The number may lie between the slider's notches or past its end, so Python lays a new track.
    if (pending !== null) model.send({ request: "type", index, value: pending });
    pending = null;
  };
  model.on(`change:${slider}`, slid);
  model.on(`change:${box}`, typed);
  model.on("msg:custom", echoed);
  slid();
}

/** @param {{model: Model, el: HTMLElement}} context */
function render({ model, el }) {
  const explorer = new Explorer(el, unpack(model.get("scene")), {
    stretch: (factor) => model.send({ request: "stretch", factor }),
    refit: () => model.send({ request: "refit" }),
    open: ({ view, system }) => {
      model.set("focus", { view, system });
      model.save_changes();
    },
  });
  for (const index of model.get("tracks").keys()) connect(model, explorer, index);
  model.on("change:scene", () => explorer.show(unpack(model.get("scene"))));
  model.on("change:scene", heartbeat(el, () => model.send({ request: "nothing" }), explorer.listeners.signal));
  model.on("change:message", () => explorer.warn(model.get("message")));
  explorer.warn(model.get("message"));
  return () => explorer.close();
}

export const widget = { render };
