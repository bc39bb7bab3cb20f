// Each frame is described afresh as a tree and patched onto the page, which keeps focus and scroll.
// Text only ever becomes text nodes, so nothing a user typed can become markup.

/**
 * @typedef {string | number | boolean | null | undefined | ((event: any) => void)} Value
 * @typedef {{tag: string, props: Record<string, Value>, children: Tree[]}} Branch
 * @typedef {Branch | string} Tree
 * @typedef {Tree | false | null | undefined} Child
 */

const SVG_TAGS = new Set(["svg", "g", "path", "line", "circle", "rect", "text"]);

/**
 * @param {string} tag
 * @param {Record<string, Value>} props  Attributes, and handlers named `on…`.
 * @param {...(Child | Child[])} children  An absent child keeps its place, so its siblings keep theirs.
 * @returns {Branch}
 */
export function h(tag, props, ...children) {
  return { tag, props, children: children.flat().map((child) => child || "") };
}

/** @param {import("./scene.js").Label} label */
export function typeset(label) {
  const runs = label.map(([text, style]) => {
    const run = style.split(" ").includes("i") ? h("i", {}, text) : text;
    return style.startsWith("su") ? h(style.slice(0, 3), {}, run) : run;
  });
  return h("span", { class: "xc-math" }, runs);
}

/** @param {import("./scene.js").Label} label */
export function spoken(label) {
  return label.map(([text]) => text).join("");
}

/**
 * @param {Tree} tree
 * @returns {Node}
 */
function create(tree) {
  if (typeof tree === "string") return document.createTextNode(tree);
  const element = SVG_TAGS.has(tree.tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tree.tag)
    : document.createElement(tree.tag);
  patch(element, h(tree.tag, {}), tree);
  // Or JupyterLab would take the arrow keys, and move to another cell.
  if (element.tabIndex >= 0) element.dataset.lmSuppressShortcuts = "true";
  return element;
}

/**
 * @param {Element} element
 * @param {string} name
 * @param {Value} value
 */
function assign(element, name, value) {
  if (name.startsWith("on")) Reflect.set(element, name, value ?? null);
  else if (name === "value")
    Reflect.set(element, name, value); // the attribute is only an input's first value
  else if (value === null || value === undefined) element.removeAttribute(name);
  else element.setAttribute(name, String(value));
}

/**
 * Turn an element that shows `before` into one that shows `after`.
 * @param {Element} element
 * @param {Branch} before
 * @param {Branch} after
 */
export function patch(element, before, after) {
  for (const name in before.props) if (!(name in after.props)) assign(element, name, null);
  for (const name in after.props) {
    if (after.props[name] !== before.props[name]) assign(element, name, after.props[name]);
  }
  const nodes = [...element.childNodes];
  after.children.forEach((child, i) => {
    const old = before.children[i];
    if (child === old) return;
    if (old === undefined) element.append(create(child));
    else if (typeof child === "string" && typeof old === "string") nodes[i].nodeValue = child;
    else if (typeof child !== "string" && typeof old !== "string" && child.tag === old.tag) {
      patch(/** @type {Element} */ (nodes[i]), old, child);
    } else nodes[i].replaceWith(create(child));
  });
  for (const node of nodes.slice(after.children.length)) node.remove();
}
