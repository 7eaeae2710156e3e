import { dirname } from 'node:path';
import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { promptFolderOf } from './promptFolder';
import { configuredTool, showFailure } from './settings';

// The pattern adds the files that keep another language: YAML, and whatever the user has associated otherwise.
const PROMPT_FILES = [
  { scheme: 'file', language: 'promptgen' },
  { scheme: 'file', pattern: '**/{prompts,Prompts}/**/*.{md,txt,liquid,yaml,yml}' },
  { scheme: 'file', pattern: '**/*.{prompt,prompty}' },
];

/** The server reads C# from disk, so its edits would land in the wrong places of an unsaved file. */
function refuseUnsavedCSharp(): void {
  const unsaved = vscode.workspace.textDocuments.find((file) => file.isDirty && file.fileName.endsWith('.cs'));
  if (unsaved) throw new Error(`Save ${unsaved.fileName} first: it may call this prompt.`);
}

/** Runs `promptgen lsp`, from the moment that the first prompt file is open. */
export class LanguageServer {
  private readonly output = vscode.window.createOutputChannel('PromptGen');

  /** Set by a failed start too, so that a missing tool is reported once and not for every file. */
  private client: Promise<LanguageClient | undefined> | undefined;

  startIfNeeded(): void {
    if (this.client) return;
    const prompt = vscode.workspace.textDocuments.find((document) => vscode.languages.match(PROMPT_FILES, document));
    if (prompt) this.client = this.start(prompt.uri);
  }

  async restart(): Promise<void> {
    await this.stop();
    this.startIfNeeded();
  }

  async stop(): Promise<void> {
    const starting = this.client;
    this.client = undefined;
    const client = await starting;
    // A server that is slow to stop is killed by the client, and must not keep the next one from starting.
    if (client?.isRunning()) await client.dispose().catch((failure) => this.output.appendLine(String(failure)));
  }

  private async start(prompt: vscode.Uri): Promise<LanguageClient | undefined> {
    try {
      // As for the preview: from beside the prompt folder, `dotnet` finds the project's local tools.
      const cwd = dirname(promptFolderOf(prompt.fsPath) ?? prompt.fsPath);
      const tool = await configuredTool(cwd);
      const client = new LanguageClient(
        'promptgen',
        'PromptGen',
        // Standard input and output are the default. Naming that transport would add the argument --stdio.
        { command: tool.program, args: [...tool.args, 'lsp'], options: { cwd } },
        {
          documentSelector: PROMPT_FILES,
          outputChannel: this.output,
          middleware: {
            provideRenameEdits: (document, position, name, cancellation, rename) => {
              refuseUnsavedCSharp();
              return rename(document, position, name, cancellation);
            },
          },
        },
      );
      await client.start();
      return client;
    } catch (failure) {
      void showFailure(failure);
      return undefined;
    }
  }
}
