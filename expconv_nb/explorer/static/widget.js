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

/**
 * The output that holds the still picture for the widget in `node`: explorer/widget.py displays a style, the
 * picture and the widget, in that order. Hosts wrap outputs in different ways, so this goes by the order alone.
 * @param {Node | null} node
 * @returns {HTMLElement | null}
 */
function stillPicture(node) {
  if (!node) return null;
  const picture = node instanceof Element ? node.previousElementSibling : null;
  const style = picture?.previousElementSibling;
  if (picture instanceof HTMLElement && style?.querySelector(".expconv-still") && !style.querySelector("img")) {
    return picture;
  }
  return stillPicture(node instanceof ShadowRoot ? node.host : node.parentNode);
}

/**
 * Hide the still picture on the screen, though not in the saved notebook. It returns what shows it again.
 * @param {HTMLElement} el
 */
function coverPicture(el) {
  /** @type {HTMLElement | null} */
  let picture = null;
  // A widget is rendered before it is put in the page, and gets a size when it is.
  const observer = new ResizeObserver(() => {
    picture ??= stillPicture(el);
    picture?.style.setProperty("display", "none", "important");
  });
  observer.observe(el);
  return () => {
    observer.disconnect();
    picture?.style.removeProperty("display");
  };
}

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
  const uncover = coverPicture(el);
  return () => {
    explorer.close();
    uncover();
  };
}

export const widget = { render };
