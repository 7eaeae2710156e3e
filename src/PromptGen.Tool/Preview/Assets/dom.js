export const byId = (id) => document.getElementById(id);

/** Makes an element. Children that are strings become text nodes, so nothing from a prompt is ever parsed as markup. */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? '' : value);
  }
  for (const child of children.flat()) {
    if (child !== false && child != null) element.append(child);
  }
  return element;
}

export const count = (number, noun) => `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;

export const addressOf = (id) => `?prompt=${encodeURIComponent(id).replaceAll('%2F', '/')}`;
