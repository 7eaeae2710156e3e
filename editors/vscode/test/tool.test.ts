import assert from 'node:assert/strict';
import { tmpdir } from 'node:os';
import { test } from 'node:test';
import { findTool, MissingToolError } from '../src/tool';

test('a command that runs is split into its program and arguments', async () => {
  const tool = await findTool([process.execPath, '--no-warnings'], tmpdir());
  assert.deepEqual(tool, { program: process.execPath, args: ['--no-warnings'] });
});

test('a missing program is named, with both remedies', () =>
  assert.rejects(findTool(['no-such-promptgen'], tmpdir()), /'no-such-promptgen' was not found.*PromptGen\.Tool.*promptgen\.command/));

test('a launcher that cannot find the tool is quoted', () => {
  const launcher = [process.execPath, '-e', 'console.error("No such", "tool"); process.exit(1)', '--'];
  return assert.rejects(findTool(launcher, tmpdir()), /did not run \(No such tool\)/);
});

test('a setting that is no list of words is refused', async () => {
  for (const setting of ['promptgen', [], [''], [1], undefined]) {
    await assert.rejects(findTool(setting, tmpdir()), MissingToolError);
  }
});
