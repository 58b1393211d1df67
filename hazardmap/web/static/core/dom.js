// Builds elements. Children are appended as nodes or as text, never as markup, so users' text stays text.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(node.style, value);
    else if (value !== false && value !== null && value !== undefined)
      node.setAttribute(name, value === true ? "" : value);
  }
  return put(node, children);
}

// Replaces a node's children. Lists are flattened, and false, null and "" are left out.
// A child that stays is not moved, so that it keeps the focus, and a click on it is not lost.
export function put(node, ...children) {
  const wanted = children.flat(Infinity).filter((child) => child || child === 0);
  const staying = new Set(wanted);
  for (const child of [...node.childNodes]) if (!staying.has(child)) child.remove();
  let next = node.firstChild;
  for (const child of wanted) {
    if (child === next) next = next.nextSibling;
    else node.insertBefore(child instanceof Node ? child : new Text(child), next);
  }
  return node;
}

export const h = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
export const byId = (id) => document.getElementById(id);

// Wraps an asynchronous task. Its first argument is a function that turns false once a newer run has started.
export function latest(task) {
  let runs = 0;
  return (...args) => {
    const run = ++runs;
    return task(() => run === runs, ...args);
  };
}
