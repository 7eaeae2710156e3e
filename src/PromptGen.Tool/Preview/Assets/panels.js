import { byId, count, el } from './dom.js';

/** Laying out a megabyte of text on every key press would freeze the page, so the middle of a long stretch waits for a click. */
const LONGEST_SHOWN = 6000;
const MOST_LINES = 3000;

const views = { Messages: messages, Source: source, Settings: settings, 'Output schema': schema, 'C#': call };
let chosen = 'Messages';
let latest;

export function drawTabs() {
  const names = Object.keys(views);
  const choose = (name) => {
    chosen = name;
    drawTabs();
    drawResult(latest);
    byId('tabs').children[names.indexOf(name)].focus();
  };
  byId('tabs').replaceChildren(...names.map((name, index) => el('button', {
    type: 'button',
    role: 'tab',
    id: `tab-${index}`,
    'aria-selected': String(name === chosen),
    'aria-controls': 'panel',
    tabindex: name === chosen ? '0' : '-1',
    click: () => choose(name),
    keydown: (event) => {
      const step = { ArrowRight: 1, ArrowLeft: names.length - 1 }[event.key];
      if (step) choose(names[(index + step) % names.length]);
    },
  }, name)));
  byId('panel').setAttribute('aria-labelledby', `tab-${names.indexOf(chosen)}`);
}

export function drawResult(result) {
  latest = result;
  if (!result) return;
  const problems = result.sources.flatMap((file) => file.problems.map((problem) => note(problem, `${file.path}:${problem.line + 1}:${problem.column + 1}`)));
  const limitations = chosen === 'Messages' ? result.limitations.map((text) => el('p', { class: 'note warning unseen' }, text)) : [];
  byId('problems').replaceChildren(...(chosen === 'Source' ? [] : problems), ...limitations, ...(result.failure ? [el('p', { class: 'note error' }, result.failure)] : []));
  byId('panel').replaceChildren(...views[chosen](result));
}

const note = (problem, place) => el('p', { class: `note ${problem.isError ? 'error' : 'warning'}` }, el('strong', {}, problem.id), place && el('code', {}, place), problem.message);

const empty = (text) => el('p', { class: 'empty' }, text);

const card = (className, heading, aside, ...content) => el('article', { class: `card ${className}` }, el('header', {}, el('h3', {}, heading), aside), ...content);

function clipped(text) {
  if (text.length <= LONGEST_SHOWN) return [text];
  const middle = text.slice(LONGEST_SHOWN / 2, -LONGEST_SHOWN / 2);
  const more = el('button', { type: 'button', class: 'more', click: () => more.replaceWith(middle) }, `Show ${count(middle.length, 'more character')}`);
  return [text.slice(0, LONGEST_SHOWN / 2), more, text.slice(-LONGEST_SHOWN / 2)];
}

function messages(result) {
  if (result.sources.some((file) => file.problems.some((problem) => problem.isError))) return source(result);
  if (Object.keys(result.fieldErrors).length > 0) return [empty('Mend the marked inputs to see the messages.')];
  if (result.failure) return [];

  const total = el('p', { class: 'total' }, el('code', {}, result.file), el('span', { id: 'total' }, `${count(result.tokens, 'token')} in total (${result.encoding})`));
  return [total, ...result.messages.map((message) => card(`message ${message.role}`, message.role, el('span', { class: 'tokens' }, count(message.tokens, 'token')), text(message.runs)))];
}

function text(runs) {
  const body = el('pre');
  let origin = null;
  let target = body;
  for (const run of runs) {
    if (run.origin !== origin) {
      origin = run.origin;
      target = origin === null ? body : body.appendChild(el('span', { class: 'include', 'data-file': origin, title: `From ${origin}` }));
    }
    target.append(...(run.isValue ? [el('mark', {}, clipped(run.text))] : clipped(run.text)));
  }
  return body;
}

function source(result) {
  return result.sources.map((file) => {
    const lines = file.text.replace(/\n$/, '').split('\n');
    const rows = lines.flatMap((line, index) => {
      const problems = file.problems.filter((problem) => Math.min(problem.line, lines.length - 1) === index);
      if (index >= MOST_LINES && problems.length === 0) return [];
      const [first] = problems;
      const end = first && first.endLine === first.line ? first.endColumn : line.length;
      const content = first ? [line.slice(0, first.column), el('span', { class: `squiggle ${first.isError ? 'error' : 'warning'}` }, line.slice(first.column, end)), line.slice(end)] : clipped(line);
      return [el('div', { class: 'line', 'data-number': index + 1 }, el('span', {}, content)), ...problems.map((problem) => note(problem))];
    });
    return card('source', file.path, lines.length > MOST_LINES && el('span', { class: 'tokens' }, `first ${count(MOST_LINES, 'line')}`), el('div', { class: 'lines' }, rows));
  });
}

function settings(result) {
  if (!result.settings) return [empty('This prompt sets no model, settings or tools.')];
  const passedOn = result.passedOn ? [card('code', 'Passed on', null, el('pre', {}, result.passedOn))] : [];
  return [card('code', 'Model settings', null, el('pre', {}, result.settings)), ...passedOn];
}

function schema(result) {
  return [result.schema ? card('code', 'JSON Schema of the reply', null, el('pre', {}, result.schema)) : empty('The reply is free text: this prompt has no output schema.')];
}

function call(result) {
  const copy = el('button', {
    type: 'button',
    click: () => navigator.clipboard.writeText(result.call).then(() => 'Copied', () => 'Select the text to copy it').then((label) => { copy.textContent = label; }),
  }, 'Copy');
  return [card('code', 'The call for these values', copy, el('pre', {}, result.call))];
}
