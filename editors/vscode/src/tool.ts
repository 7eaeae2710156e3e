import { execFile } from 'node:child_process';

/** How to run the tool: a program, and the arguments that come before the tool's own. */
export interface Tool {
  readonly program: string;
  readonly args: readonly string[];
}

/** The tool cannot be started, so the remedy is to install it or to correct the setting. */
export class MissingToolError extends Error {
  constructor(reason: string) {
    super(`${reason} Install the .NET tool PromptGen.Tool, or say how to run it in the setting promptgen.command.`);
  }
}

/**
 * Reads the setting and tries it in a folder. Starting the program is not proof enough:
 * `dotnet promptgen` starts, and only then finds that there is no such local tool.
 */
export async function findTool(setting: unknown, cwd: string): Promise<Tool> {
  const [program, ...args] = isWords(setting) ? setting : [];
  if (!program) throw new MissingToolError('The command must be a list of words, such as ["promptgen"].');

  const command = [program, ...args].join(' ');
  return new Promise((resolve, reject) => {
    execFile(program, [...args, '--version'], { cwd }, (error, stdout, stderr) => {
      if (!error) resolve({ program, args });
      else if (error.code === 'ENOENT') reject(new MissingToolError(`'${program}' was not found.`));
      else reject(new MissingToolError(`'${command}' did not run (${(stderr || stdout || error.message).trim()}).`));
    });
  });
}

function isWords(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((word) => typeof word === 'string');
}
