import assert from 'node:assert/strict';
import { test } from 'node:test';
import { listFiles, PackageManager } from '@vscode/vsce';

test('each library in the package comes with its own licence', async () => {
  const files = await listFiles({ packageManager: PackageManager.Npm });
  const libraries = new Set(files.flatMap(file => /^.*node_modules\/(@[^/]+\/)?[^/]+\//.exec(file)?.[0] ?? []));
  const hasLicence = (library: string) =>
    files.some(file => file.startsWith(library) && /^licen[cs]e[^/]*$/i.test(file.slice(library.length)));

  assert.ok(libraries.has('node_modules/vscode-languageclient/'));
  assert.deepEqual([...libraries].filter(library => !hasLicence(library)), []);
});
