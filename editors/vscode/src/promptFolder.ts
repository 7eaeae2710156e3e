import { readdirSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';

/**
 * The prompt folder that a file belongs to, if any. Folders named `prompts` can nest, so one beside a C# project
 * wins over a nearer one. A `.prompt` or `.prompty` file outside all of them has its own folder.
 */
export function promptFolderOf(file: string): string | undefined {
  const candidates = ancestorsOf(file).filter((folder) => basename(folder).toLowerCase() === 'prompts');
  const ownFolder = ['.prompt', '.prompty'].includes(extname(file).toLowerCase()) ? dirname(file) : undefined;
  return candidates.find((folder) => hasProject(dirname(folder))) ?? candidates[0] ?? ownFolder;
}

function ancestorsOf(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [] : [parent, ...ancestorsOf(parent)];
}

function hasProject(folder: string): boolean {
  try {
    return readdirSync(folder).some((name) => name.endsWith('.csproj'));
  } catch {
    // An open file's folder may have been deleted, or may not be ours to list.
    return false;
  }
}
