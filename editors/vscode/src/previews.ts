import { type ChildProcess, spawn } from 'node:child_process';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import type { Tool } from './tool';

// Other lines can come first, such as the greeting of a newly installed `dotnet`, which has links of its own.
const ADDRESS = /^http:\/\/127\.0\.0\.1:\d+\/$/;

interface Preview {
  readonly server: ChildProcess;
  readonly address: Promise<string>;
}

/** The running preview servers, one for each prompt folder. */
export class Previews {
  private readonly running = new Map<string, Preview>();

  /** The address of a folder's preview, which is started unless it is running. */
  addressOf(folder: string, tool: Tool): Promise<string> {
    return (this.running.get(folder) ?? this.start(folder, tool)).address;
  }

  stop(folder: string): void {
    this.running.get(folder)?.server.kill();
    this.running.delete(folder);
  }

  dispose(): void {
    for (const folder of this.running.keys()) this.stop(folder);
  }

  private start(folder: string, tool: Tool): Preview {
    const args = [...tool.args, 'preview', '--port', '0', '--root', folder];
    const server = spawn(tool.program, args, { cwd: dirname(folder), stdio: ['ignore', 'pipe', 'pipe'] });
    const address = new Promise<string>((resolve, reject) => {
      let messages = '';
      server.stderr.setEncoding('utf8').on('data', (text: string) => (messages += text));
      createInterface(server.stdout).on('line', (line) => ADDRESS.test(line) && resolve(line));
      server.on('error', (error) => (messages += error.message));
      server.on('close', (code, signal) => {
        if (this.running.get(folder)?.server === server) this.running.delete(folder);
        reject(new Error(`The preview did not start: ${messages.trim() || `it ended with ${signal ?? code}.`}`));
      });
    });

    const preview = { server, address };
    this.running.set(folder, preview);
    return preview;
  }
}
