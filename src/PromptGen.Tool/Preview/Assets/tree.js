import { addressOf, byId, count, el } from './dom.js';

const closed = new Set();

export function drawTree(prompts, chosen) {
  // Until the list arrives, the page's own "Loading prompts" stays.
  if (prompts === null) return;
  const words = byId('search').value.toLowerCase().split(/\s+/).filter(Boolean);
  const root = { folders: new Map(), prompts: [] };
  for (const prompt of prompts) {
    if (!words.every((word) => `${prompt.id} ${prompt.description ?? ''}`.toLowerCase().includes(word))) continue;
    let folder = root;
    for (const name of prompt.id.split('/').slice(0, -1)) {
      if (!folder.folders.has(name)) folder.folders.set(name, { folders: new Map(), prompts: [] });
      folder = folder.folders.get(name);
    }
    folder.prompts.push(prompt);
  }

  const focused = byId('tree').contains(document.activeElement) && document.activeElement.dataset.id;
  const list = drawFolder(root, '', chosen, words.length > 0);
  byId('tree').replaceChildren(list.children.length ? list : el('p', { class: 'empty' }, prompts.length ? 'No prompt matches.' : 'This folder has no prompts yet.'));
  if (focused) [...list.querySelectorAll('a')].find((link) => link.dataset.id === focused)?.focus();
}

function drawFolder(folder, path, chosen, searching) {
  const folders = [...folder.folders].map(([name, inner]) => {
    const key = `${path}${name}/`;
    const remember = (event) => searching || (event.target.open ? closed.delete(key) : closed.add(key));
    return el('li', {}, el('details', { open: searching || !closed.has(key), toggle: remember }, el('summary', { title: path + name }, name), drawFolder(inner, key, chosen, searching)));
  });
  const links = folder.prompts.map((prompt) => el('li', {}, el(
    'a',
    { href: addressOf(prompt.id), 'data-id': prompt.id, 'aria-current': prompt.id === chosen && 'page', title: [prompt.id, prompt.description].filter(Boolean).join('\n') },
    el('span', { class: 'name' }, prompt.id.split('/').pop()),
    prompt.errors > 0 && el('span', { class: 'badge error' }, count(prompt.errors, 'error')),
    prompt.errors === 0 && prompt.warnings > 0 && el('span', { class: 'badge warning' }, count(prompt.warnings, 'warning')))));
  return el('ul', {}, folders, links);
}

/** Arrow keys move between the search box and the visible prompts. */
export function moveInTree(event) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const stops = [byId('search'), ...[...byId('tree').querySelectorAll('a')].filter((link) => !link.closest('details:not([open])'))];
  if (step) {
    event.preventDefault();
    stops[stops.indexOf(document.activeElement) + step]?.focus();
  } else if (event.key === 'Enter' && event.target === byId('search')) {
    stops[1]?.click();
  }
}
