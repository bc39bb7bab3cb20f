// The explorer as an anywidget. explorer/canvas.py is its other half.

import { Explorer } from "./explorer.js";
import { unpack } from "./scene.js";

/**
 * @typedef {object} Model
 * @property {(name: string) => any} get
 * @property {(name: string, value: unknown) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, handler: () => void) => void} on
 */

/** @param {{model: Model, el: HTMLElement}} context */
function render({ model, el }) {
  /** @type {(name: string, value: unknown) => void} */
  const send = (name, value) => {
    model.set(name, value);
    model.save_changes();
  };
  el.classList.add("expconv-frame");
  // The picture comes first, and the message to the kernel after it.
  const explorer = new Explorer(el, unpack(model.get("opening")), {
    ask: (request) => send("request", request),
    tell: () => void setTimeout(() => send("setting", explorer.setting)),
  });
  const follow = () =>
    JSON.stringify(model.get("setting")) !== JSON.stringify(explorer.setting) && explorer.follow(model.get("setting"));
  const receive = () => model.get("answer") && explorer.receive(unpack(model.get("answer")));
  model.on("change:setting", follow);
  model.on("change:answer", receive);
  follow();
  receive();
  return () => explorer.close();
}

export const widget = { render };
