import { byId, el } from './dom.js';
import { row } from './editors.js';
import { Draft, faultWithin, parse, write } from './json.js';

const EXAMPLES = { messages: '[{ "role": "user", "text": "Hello" }]', media: 'An address or a data: URI' };

/** What has been typed, by prompt and then by input. It outlives reloads of the file. */
const typed = new Map();
let shown = { key: '', fields: new Map() };

export function drawForm(prompt, changed) {
  drawCases(prompt, changed);
  drawFields(prompt, changed);
}

/** The list names a case only while the form holds just what that case gives. */
function drawCases(prompt, changed) {
  const own = typed.get(prompt.id);
  const held = own && prompt.cases.find((one) => Object.entries(one.values).every(([name, text]) => own.get(name)?.text === text));
  const list = byId('case');
  byId('cases').hidden = prompt.cases.length === 0 || prompt.isBroken;
  list.replaceChildren(el('option', { disabled: true, selected: !held }, 'Fill the form from a case…'), ...prompt.cases.map((one) => el('option', { selected: one === held }, one.name)));
  list.onchange = () => {
    const { values } = prompt.cases[list.selectedIndex - 1];
    typed.set(prompt.id, new Map(Object.entries(values).map(([name, text]) => [name, { text }])));
    shown.key = '';
    drawFields(prompt, changed);
    changed();
  };
}

function drawFields(prompt, changed) {
  // A broken file's inputs are only a guess, so its last good form stays.
  const key = JSON.stringify([prompt.id, prompt.fields]);
  if (key === shown.key || (prompt.isBroken && shown.id === prompt.id)) return;

  if (!typed.has(prompt.id)) typed.set(prompt.id, new Map());
  const own = typed.get(prompt.id);
  const focused = byId('form').contains(document.activeElement) && document.activeElement.name;
  shown = { key, id: prompt.id, fields: new Map() };
  const rows = prompt.fields.map((field, index) => {
    const id = `field-${index}`;
    const keep = (entry) => {
      own.set(field.name, entry);
      byId('case').selectedIndex = 0;
      changed();
    };
    const editor = (field.shape ? groupFor : singleFor)(field, id, own.get(field.name) ?? { text: field.value }, keep);
    const fault = el('p', { class: 'fault', id: `${id}-fault`, 'aria-live': 'polite' });
    const element = el('div', { class: `field ${field.shape?.kind ?? field.kind}` }, editor.parts, fault);
    shown.fields.set(field.name, { ...editor, element, fault });
    return element;
  });
  byId('form').replaceChildren(...(rows.length ? rows : [el('p', { class: 'empty' }, 'This prompt takes no inputs.')]));
  [...byId('form').querySelectorAll('[name]')].find((control) => control.name === focused)?.focus();
}

function groupFor(field, id, entry, keep) {
  let value = entry.value ?? (entry.text === '' ? undefined : parse(entry.text).value ?? new Draft(entry.text));
  const aside = entry.aside ?? new Map();
  const set = (next) => {
    value = next;
    keep({ text: write(value), value, aside });
  };
  const editor = row({ shape: field.shape, path: field.name, get: () => value, set }, { title: field.name, hint: field.description, optional: !field.required, aside });
  return { parts: [editor], text: () => write(value), ownFault: () => faultWithin(value, field.name) };
}

function singleFor(field, id, entry, keep) {
  const control = controlFor(field, id, entry.text);
  const text = () => (control.type === 'checkbox' ? String(control.checked) : control.value);
  control.addEventListener('input', () => keep({ text: text() }));
  const parts = [
    el('div', { class: 'name' }, el('label', { for: id }, field.name), el('span', { class: 'type' }, field.required ? field.type : `${field.type}, optional`)),
    el('p', { class: 'hint', id: `${id}-hint` }, field.description),
    control,
  ];
  return { parts, text, control };
}

function controlFor(field, id, value) {
  const common = { id, name: field.name, 'aria-describedby': `${id}-hint ${id}-fault`, 'aria-required': String(field.required) };
  if (field.kind === 'switch') return el('input', { ...common, type: 'checkbox', role: 'switch', checked: value === 'true' });

  // A browser's own number box reports what it cannot read as empty, which would leave the input out.
  const control = field.kind === 'select' ? el('select', common, !field.required && el('option', { value: '' }, '(not set)'), field.options.map((option) => el('option', { value: option }, option)))
    : field.kind === 'number' ? el('input', { ...common, type: 'text', autocomplete: 'off' })
    : el('textarea', { ...common, rows: Math.min(12, value.split('\n', 12).length + 1), spellcheck: 'false', placeholder: EXAMPLES[field.type] });
  control.value = field.options && !field.options.includes(value) && value !== '' ? field.value : value;
  return control;
}

export const formValues = () => Object.fromEntries([...shown.fields].map(([name, field]) => [name, field.text()]));

/** The server sees an input's JSON boxes joined, so only the page can tell which of them is at fault. */
export function withOwnFaults(result) {
  const own = [...shown.fields].map(([name, field]) => [name, field.ownFault?.()]).filter(([, fault]) => fault);
  return { ...result, fieldErrors: { ...result.fieldErrors, ...Object.fromEntries(own) } };
}

export function markFields(result) {
  for (const [name, field] of shown.fields) {
    const fault = Object.hasOwn(result.fieldErrors, name) ? result.fieldErrors[name] : '';
    field.fault.textContent = fault;
    field.control?.setAttribute('aria-invalid', String(fault !== ''));
    field.element.classList.toggle('unused', result.unused.includes(name));
  }
}
