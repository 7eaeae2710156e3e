import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { promptFolderOf } from '../src/promptFolder';

const project = mkdtempSync(join(tmpdir(), 'promptgen-'));
const at = (path: string) => join(project, path);
writeFileSync(at('App.csproj'), '');
after(() => rmSync(project, { recursive: true }));

test('the folder beside a project wins over a nearer one', () =>
  assert.equal(promptFolderOf(at('prompts/writing/prompts/a.md')), at('prompts')));

test('without a project the nearest folder counts, in either case', () =>
  assert.equal(promptFolderOf(at('other/prompts/app/Prompts/chat/a.md')), at('other/prompts/app/Prompts')));

test('a .prompty file elsewhere has its own folder', () => assert.equal(promptFolderOf(at('ai/a.prompty')), at('ai')));

test('Markdown elsewhere has none', () => assert.equal(promptFolderOf(at('docs/prompts.md')), undefined));
