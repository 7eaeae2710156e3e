// Controls for records and lists. Each edits a slot: { shape, path, get(), set(value) }.
import { el } from './dom.js';
import { Draft, Literal, NULL, faultWithin, isNumber, isUnset, parse, write } from './json.js';

/** What a record held in the members and cases that are switched off, for when they come back. */
const setAside = new WeakMap();

function asideOf(record) {
  if (!setAside.has(record)) setAside.set(record, { members: new Map(), cases: new Map() });
  return setAside.get(record);
}

const blankOf = (shape) => parse(shape.blank).value;

const button = (text, label, click) => el('button', { type: 'button', name: label, 'aria-label': label, click }, text);

const rowsFor = (text) => Math.min(12, text.split('\n', 12).length);

function caseOf(shape, record) {
  const tag = shape.discriminator && record.has(shape.discriminator) ? write(record.get(shape.discriminator)) : null;
  return shape.cases.find((one) => (one.tag ?? null) === tag);
}

function misfitOfRecord(shape, value) {
  if (!(value instanceof Map)) return 'This is not an object.';
  const chosen = caseOf(shape, value);
  if (!chosen) return `'${shape.discriminator}' names none of the cases.`;
  const unknown = [...value.keys()].find((name) => name !== shape.discriminator && !chosen.members.some((member) => member.name === name));
  return unknown === undefined ? null : `The form has no field '${unknown}'.`;
}

/** Whether a control shows all of a value as it is. A text box would change a carriage return. */
const FITS = {
  text: (shape, value) => typeof value === 'string' && !value.includes('\r'),
  number: (shape, value) => (value instanceof Literal ? isNumber(value.text) : typeof value === 'string' && !isNumber(value) && !/[\r\n]/.test(value)),
  switch: (shape, value) => value instanceof Literal && ['true', 'false'].includes(value.text),
  select: (shape, value) => shape.options.includes(value),
  json: () => false,
  list: (shape, value) => Array.isArray(value),
  record: (shape, value) => misfitOfRecord(shape, value) === null,
};

const CONTROLS = { text: textBox, number: numberBox, switch: checkbox, select: choice, list: items, record: members };

const named = (slot) => ({ name: slot.path, 'aria-label': slot.path });

function textBox(slot) {
  return [el('textarea', { ...named(slot), rows: rowsFor(slot.get()), spellcheck: 'false', input: (event) => slot.set(event.target.value) }, slot.get())];
}

// What is no number goes as text, for the input's own check to judge.
function numberBox(slot) {
  const input = ({ target }) => slot.set(isNumber(target.value.trim()) ? new Literal(target.value.trim()) : target.value);
  return [el('input', { ...named(slot), type: 'text', autocomplete: 'off', value: slot.get().text ?? slot.get(), input })];
}

function checkbox(slot) {
  const input = ({ target }) => slot.set(new Literal(String(target.checked)));
  return [el('input', { ...named(slot), type: 'checkbox', role: 'switch', checked: slot.get().text === 'true', input })];
}

function choice(slot) {
  const options = slot.shape.options.map((option) => el('option', { value: option, selected: option === slot.get() }, option));
  return [el('select', { ...named(slot), input: (event) => slot.set(event.target.value) }, options)];
}

function jsonBox(slot) {
  const text = write(slot.get());
  return [el('textarea', { ...named(slot), class: 'json', rows: rowsFor(text) + 1, spellcheck: 'false', input: (event) => slot.set(new Draft(event.target.value)) }, text)];
}

function items(slot, redraw) {
  const list = slot.get();
  const change = (edit) => {
    edit();
    slot.set(list);
    redraw(`Add to ${slot.path}`);
  };
  const rows = list.map((_, index) => {
    const path = `${slot.path}[${index}]`;
    const set = (value) => {
      list[index] = value;
      slot.set(list);
    };
    const remove = button('Remove', `Remove ${path}`, () => change(() => list.splice(index, 1)));
    return row({ shape: slot.shape.item, path, get: () => list[index], set }, { title: `[${index}]`, action: remove });
  });
  return [...rows, button('Add', `Add to ${slot.path}`, () => change(() => list.push(blankOf(slot.shape.item))))];
}

function members(slot, redraw) {
  const record = slot.get();
  const chosen = caseOf(slot.shape, record);
  const rows = chosen.members.map((member) => {
    const set = (value) => {
      const values = new Map(record).set(member.name, value);
      record.clear();
      for (const name of [slot.shape.discriminator, ...chosen.members.map((one) => one.name)]) {
        if (values.get(name) !== undefined) record.set(name, values.get(name));
      }
      slot.set(record);
    };
    return row({ shape: member.shape, path: `${slot.path}.${member.name}`, get: () => record.get(member.name), set }, {
      title: member.name,
      hint: member.computed ? 'Computed in C#, which does not run here: give its value.' : member.description,
      optional: member.optional,
      unset: member.needsNull ? NULL : undefined,
      aside: asideOf(record).members,
    });
  });
  return slot.shape.discriminator ? [caseChoice(slot, chosen, redraw), ...rows] : rows;
}

function caseChoice(slot, chosen, redraw) {
  const name = `Case of ${slot.path}`;
  const input = ({ target }) => {
    const next = slot.shape.cases[target.selectedIndex];
    const { cases } = asideOf(slot.get());
    cases.set(chosen.name, slot.get());
    const record = cases.get(next.name) ?? blankOf(next);
    asideOf(record).cases = cases;
    slot.set(record);
    redraw(name);
  };
  return el('select', { name, 'aria-label': name, input }, slot.shape.cases.map((one) => el('option', { selected: one === chosen }, one.name)));
}

/** Switches between the form and JSON, or says why it cannot. */
function modeButton(slot, isForm, redraw, refuse) {
  const [toJson, toForm] = [`Edit ${slot.path} as JSON`, `Edit ${slot.path} as a form`];
  const change = () => {
    const text = write(slot.get());
    const { value, fault } = isForm ? { value: new Draft(text), fault: faultWithin(slot.get(), slot.path) } : parse(text);
    if (fault) return refuse(fault);
    if (!isForm && !FITS[slot.shape.kind](slot.shape, value)) return refuse(slot.shape.cases ? misfitOfRecord(slot.shape, value) : 'This is not a list.');
    slot.set(value);
    return redraw(isForm ? slot.path : toJson);
  };
  return isForm ? button('JSON', toJson, change) : button('Form', toForm, change);
}

function presenceBox(slot, { unset, aside }, redraw) {
  const name = `Give ${slot.path}`;
  const input = ({ target }) => {
    if (!target.checked) aside.set(name, slot.get());
    slot.set(target.checked ? aside.get(name) ?? blankOf(slot.shape) : unset);
    redraw(name);
  };
  return el('input', { type: 'checkbox', class: 'give', name, 'aria-label': name, checked: !isUnset(slot.get()), input });
}

/** A value under its name. A value that its control cannot show whole gets a JSON box. */
export function row(slot, options) {
  const element = el('div', { class: 'member' });
  const redraw = (focused) => {
    const { shape } = slot;
    const canBeUnset = Boolean(options.aside) && (options.optional || isUnset(slot.get()));
    const isShown = !canBeUnset || !isUnset(slot.get());
    const isForm = FITS[shape.kind](shape, slot.get());
    const isGroup = shape.kind === 'record' || shape.kind === 'list';
    const refusal = el('p', { class: 'refusal', role: 'alert' });
    const heading = el(
      'div',
      { class: 'name' },
      el('label', {}, canBeUnset && presenceBox(slot, options, redraw), options.title),
      el('span', { class: 'type' }, options.optional ? `${shape.type}, optional` : shape.type),
      isShown && isGroup && modeButton(slot, isForm, redraw, (reason) => { refusal.textContent = reason; }),
      options.action);
    const controls = isShown ? (isForm ? CONTROLS[shape.kind] : jsonBox)(slot, redraw) : [];
    const body = el('div', isGroup && isForm ? { class: 'group', role: 'group', 'aria-label': slot.path } : {}, controls);
    element.replaceChildren(heading, el('p', { class: 'hint' }, options.hint), refusal, body);
    if (focused) [...element.querySelectorAll('[name]')].find((control) => control.name === focused)?.focus();
  };
  redraw();
  return element;
}
