// Making elements. Strings become text nodes, so users' text is never read as markup.

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

export function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function svgElement(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Make an element at the end of `parent`. */
export function add(parent, tag, attributes = {}, ...children) {
  return parent.appendChild(element(tag, attributes, ...children));
}

export function button(attributes, label, onClick) {
  const node = element("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", onClick);
  return node;
}

/** A button that breaks between lines, and is printed in a table's repeated head, as text is. */
export function textButton(attributes, label, onPress) {
  const node = element("span", { role: "button", tabindex: 0, ...attributes }, label);
  node.addEventListener("click", onPress);
  node.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    onPress();
  });
  return node;
}

export function byId(id) {
  return document.getElementById(id);
}
