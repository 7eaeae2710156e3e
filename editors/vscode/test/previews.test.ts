import assert from 'node:assert/strict';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { afterEach, test } from 'node:test';
import { Previews } from '../src/previews';
import type { Tool } from '../src/tool';

const folder = join(tmpdir(), 'my prompts');
const previews = new Previews();
afterEach(() => previews.dispose());

const toolThatRuns = (script: string): Tool => ({ program: process.execPath, args: ['-e', script, '--'] });

const serving = toolThatRuns(`
  console.log('Welcome! See https://example.com/');
  const server = require('http').createServer((_, reply) => reply.end(JSON.stringify(process.argv.slice(1))));
  server.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port + '/'));`);

const failing = toolThatRuns('console.error("There is no folder."); process.exit(2)');

test('the address is the one printed by a preview of the folder on any free port', async () => {
  const address = await previews.addressOf(folder, serving);
  const args = await new Promise((resolve, reject) => get(address, (reply) => resolve(json(reply))).on('error', reject));
  assert.deepEqual(args, ['preview', '--port', '0', '--root', folder]);
});

test('a running preview is used again', async () =>
  assert.equal(await previews.addressOf(folder, serving), await previews.addressOf(folder, failing)));

test("a failure has the tool's message, and the next try starts anew", async () => {
  await assert.rejects(previews.addressOf(folder, failing), /did not start: There is no folder\./);
  assert.match(await previews.addressOf(folder, serving), /^http:/);
});

test('stopping ends a preview that never printed an address', async () => {
  const address = previews.addressOf(folder, toolThatRuns('setTimeout(() => {}, 60000)'));
  previews.stop(folder);
  await assert.rejects(address, /SIGTERM/);
});
