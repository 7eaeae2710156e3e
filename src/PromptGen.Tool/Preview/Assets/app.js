import { addressOf, byId } from './dom.js';
import { drawForm, formValues, markFields, withOwnFaults } from './form.js';
import { drawResult, drawTabs } from './panels.js';
import { drawTree, moveInTree } from './tree.js';

/** Null until the server has checked the whole folder. */
let prompts = null;
let formId = null;
let rendering = false;
let stale = false;
let awaited = 0;

const chosenId = () => new URLSearchParams(location.search).get('prompt');

/** The server's answer, or null if it has stopped; the status line then says so. */
const ask = (path, options) => fetch(path, options).then((response) => response.json()).catch(() => null);

/** Asks for something that the workspace shows, and marks it as loading until every such request is answered. */
async function load(path, options) {
  countAwaited(1);
  const answer = await ask(path, options);
  countAwaited(-1);
  return answer;
}

function countAwaited(change) {
  awaited += change;
  byId('loading').hidden = awaited === 0;
  byId('workspace').setAttribute('aria-busy', awaited > 0);
}

/** One request runs at a time, and the last always carries what is in the form now. */
async function render() {
  stale = rendering;
  if (rendering || formId === null) return;
  rendering = true;
  const id = formId;
  const result = await load(`/api/render?id=${encodeURIComponent(id)}`, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(formValues()) });
  rendering = false;
  if (result && !result.error && id === formId) {
    const judged = withOwnFaults(result);
    markFields(judged);
    drawResult(judged);
  }
  if (stale) await render();
}

async function showPrompt() {
  const id = chosenId();
  const prompt = id === null ? null : await load(`/api/prompt?id=${encodeURIComponent(id)}`);
  if (!prompt || id !== chosenId()) return;

  document.title = `${id} · PromptGen`;
  byId('title').textContent = id;
  byId('description').textContent = prompt.error ?? prompt.description ?? '';
  byId('workspace').hidden = Boolean(prompt.error);
  formId = prompt.error ? null : id;
  if (prompt.error) return;
  drawForm(prompt, render);
  await render();
}

async function refresh() {
  await showPrompt();
  prompts = await ask('/api/prompts') ?? prompts;
  if (prompts === null) return;
  if (chosenId() === null && prompts.length > 0) history.replaceState(null, '', addressOf(prompts[0].id));
  drawTree(prompts, chosenId());

  // Clashes between files are known only once the whole tree has been checked.
  const chosen = prompts.find((prompt) => prompt.id === chosenId());
  if (chosen && (formId !== chosen.id || chosen.errors + chosen.warnings > 0)) await showPrompt();
}

function navigated() {
  drawTree(prompts, chosenId());
  showPrompt();
}

function setTheme(theme) {
  if (theme) document.documentElement.dataset.theme = theme;
}

byId('tree').addEventListener('click', (event) => {
  const link = event.target.closest('a');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  history.pushState(null, '', link.href);
  navigated();
});
byId('theme').addEventListener('click', () => {
  const isDark = (document.documentElement.dataset.theme ?? (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light')) === 'dark';
  localStorage.setItem('theme', isDark ? 'light' : 'dark');
  setTheme(localStorage.getItem('theme'));
});
byId('search').addEventListener('input', () => drawTree(prompts, chosenId()));
byId('form').addEventListener('submit', (event) => event.preventDefault());
document.querySelector('.sidebar').addEventListener('keydown', moveInTree);
addEventListener('popstate', navigated);
addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target.matches('input, textarea, select')) return;
  event.preventDefault();
  byId('search').focus();
});

const changes = new EventSource('/api/changes');
changes.onmessage = () => {
  Object.assign(byId('status'), { textContent: 'Live', className: 'live' });
  refresh();
};
changes.onerror = () => Object.assign(byId('status'), { textContent: 'Stopped', className: 'stopped' });

setTheme(localStorage.getItem('theme'));
drawTabs();
