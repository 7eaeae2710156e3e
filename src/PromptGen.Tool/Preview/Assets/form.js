import { byId, el } from './dom.js';

const EXAMPLES = { messages: '[{ "role": "user", "text": "Hello" }]', media: 'An address or a data: URI' };

/** What has been typed, by prompt and then by input. It outlives reloads of the file. */
const typed = new Map();
let shown = { key: '', controls: new Map() };

export function drawForm(prompt, changed) {
  // A broken file's inputs are only a guess, so its last good form stays.
  const key = JSON.stringify([prompt.id, prompt.fields]);
  if (key === shown.key || (prompt.isBroken && shown.id === prompt.id)) return;

  if (!typed.has(prompt.id)) typed.set(prompt.id, new Map());
  const own = typed.get(prompt.id);
  const focused = byId('form').contains(document.activeElement) && document.activeElement.name;
  shown = { key, id: prompt.id, controls: new Map() };
  const rows = prompt.fields.map((field, index) => {
    const control = controlFor(field, `field-${index}`, own.get(field.name) ?? field.value);
    control.addEventListener('input', () => {
      own.set(field.name, valueOf(control));
      changed();
    });
    shown.controls.set(field.name, control);
    return el(
      'div',
      { class: `field ${field.kind}` },
      el('div', { class: 'name' }, el('label', { for: control.id }, field.name), el('span', { class: 'type' }, field.required ? field.type : `${field.type}, optional`)),
      el('p', { class: 'hint', id: `${control.id}-hint` }, field.description),
      control,
      el('p', { class: 'fault', id: `${control.id}-fault`, 'aria-live': 'polite' }));
  });
  byId('form').replaceChildren(...(rows.length ? rows : [el('p', { class: 'empty' }, 'This prompt takes no inputs.')]));
  shown.controls.get(focused)?.focus();
}

function controlFor(field, id, value) {
  const common = { id, name: field.name, 'aria-describedby': `${id}-hint ${id}-fault`, 'aria-required': String(field.required) };
  if (field.kind === 'switch') return el('input', { ...common, type: 'checkbox', role: 'switch', checked: value === 'true' });

  const control = field.kind === 'select' ? el('select', common, !field.required && el('option', { value: '' }, '(not set)'), field.options.map((option) => el('option', { value: option }, option)))
    : field.kind === 'number' ? el('input', { ...common, type: 'number', step: 'any' })
    : el('textarea', { ...common, rows: Math.min(12, value.split('\n', 12).length + 1), spellcheck: 'false', placeholder: EXAMPLES[field.type] });
  control.value = field.options && !field.options.includes(value) && value !== '' ? field.value : value;
  return control;
}

const valueOf = (control) => (control.type === 'checkbox' ? String(control.checked) : control.value);

export const formValues = () => Object.fromEntries([...shown.controls].map(([name, control]) => [name, valueOf(control)]));

export function markFields(result) {
  for (const [name, control] of shown.controls) {
    const fault = Object.hasOwn(result.fieldErrors, name) ? result.fieldErrors[name] : '';
    byId(`${control.id}-fault`).textContent = fault;
    control.setAttribute('aria-invalid', String(fault !== ''));
    control.parentElement.classList.toggle('unused', result.unused.includes(name));
  }
}
