// Builds elements. Strings always become text nodes, never markup.

export const $ = (id) => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value == null) continue;
    // The content security policy forbids the style attribute but not the object.
    if (name === "style") Object.assign(element.style, value);
    else element.setAttribute(name, value);
  }
  element.append(...present(children));
  return element;
}

const present = (children) => children.flat(Infinity).filter((child) => child !== false && child != null);

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// text isolates a user's words, so right-to-left names cannot reorder ours.
export const text = (words) => html("bdi", {}, words);

export const classes = (...names) => names.filter(Boolean).join(" ");

export const draw = (parent, ...children) => parent.replaceChildren(...present(children));

// patch is draw for what people read and click. It changes only the nodes that
// differ, so focus, marked text and a click under way outlive an update.
export function patch(parent, ...children) {
  const next = document.createDocumentFragment();
  next.append(...present(children));
  patchChildren(parent, next);
}

function patchChildren(parent, model) {
  const old = [...parent.childNodes];
  const wanted = [...model.childNodes];
  wanted.forEach((node, i) => {
    if (!old[i]) parent.append(node);
    else if (old[i].isEqualNode(node)) return;
    else if (node.nodeType === Node.ELEMENT_NODE && old[i].cloneNode().isEqualNode(node.cloneNode())) patchChildren(old[i], node);
    else old[i].replaceWith(node);
  });
  for (const node of old.slice(wanted.length)) node.remove();
}

// oncePerFrame runs work before the next paint, however often it is asked for.
export function oncePerFrame(work) {
  let asked = false;
  return () => {
    if (asked) return;
    asked = true;
    requestAnimationFrame(() => {
      asked = false;
      work();
    });
  };
}

// windowOf gives the rows of a scrolling list that are in sight, and a few more.
export function windowOf(scroller, rowHeight, count, spare) {
  const first = Math.max(0, Math.floor(scroller.scrollTop / rowHeight) - spare);
  const end = Math.min(count, Math.ceil((scroller.scrollTop + scroller.clientHeight) / rowHeight) + spare);
  return { first: Math.min(first, end), end };
}

export function table(columns, rows) {
  const head = columns.map(([title, kind]) => html("th", { scope: "col", class: kind }, title));
  const line = (cells) => html("tr", {}, cells.map((cell, i) => html("td", { class: columns[i][1] }, cell)));
  return html("table", {}, html("thead", {}, html("tr", {}, head)), html("tbody", {}, rows.map(line)));
}
