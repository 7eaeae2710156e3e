// JSON that keeps each number as it was written. A value is a string, an array, a Map, a Literal or a Draft.

/** A number, true, false or null. */
export class Literal {
  constructor(text) { this.text = text; }
}

/** What stands in a JSON box, valid or not. */
export class Draft {
  constructor(text) { this.text = text; }
}

export const NULL = new Literal('null');

export const isNumber = (text) => /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/.test(text);

export const isUnset = (value) => value === undefined || (value instanceof Literal && value.text === 'null');

/** Gives the value, or the fault that keeps the text from being one. */
export function parse(text) {
  try {
    JSON.parse(text);
    const tokens = text.match(/"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s,:[\]{}"]+/g).reverse();
    return { value: take(tokens) };
  } catch (error) {
    return { fault: error.message };
  }
}

function take(tokens) {
  const token = tokens.pop();
  if (token !== '[' && token !== '{') return token[0] === '"' ? JSON.parse(token) : new Literal(token);

  const parts = [];
  while (tokens.at(-1) !== ']' && tokens.at(-1) !== '}') parts.push(take(tokens));
  tokens.pop();
  if (token === '[') return parts;

  const members = new Map();
  for (let at = 0; at < parts.length; at += 2) {
    if (members.has(parts[at])) throw new SyntaxError(`'${parts[at]}' is given twice.`);
    members.set(parts[at], parts[at + 1]);
  }
  return members;
}

export function write(value, indent = '') {
  if (value === undefined) return '';
  if (typeof value === 'string') return JSON.stringify(value);
  if (value instanceof Literal || value instanceof Draft) return value.text;

  const inner = `${indent}  `;
  const [open, close, lines] = value instanceof Map
    ? ['{', '}', [...value].map(([name, member]) => `${JSON.stringify(name)}: ${write(member, inner)}`)]
    : ['[', ']', value.map((item) => write(item, inner))];
  return lines.length === 0 ? open + close : `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** The first fault in a JSON box within a value. Joined to its neighbours, such text could read as something else. */
export function faultWithin(value, path) {
  const parts = value instanceof Map ? [...value].map(([name, member]) => [`${path}.${name}`, member])
    : Array.isArray(value) ? value.map((item, index) => [`${path}[${index}]`, item])
    : [];
  for (const [place, part] of parts) {
    const own = part instanceof Draft && parse(part.text).fault;
    const fault = own ? `${place} is not valid JSON: ${own}` : faultWithin(part, place);
    if (fault) return fault;
  }
  return null;
}
