import * as vscode from 'vscode';
import { LanguageServer } from './languageServer';
import { openPreview } from './openPreview';
import { Previews } from './previews';
import { COMMAND_SETTING, showFailure } from './settings';

let activeServer: LanguageServer | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (activeServer = new LanguageServer());
  const previews = new Previews();
  context.subscriptions.push(
    previews,
    // The button in an editor's title passes its file; the command palette passes nothing.
    vscode.commands.registerCommand('promptgen.openPreview', (file?: vscode.Uri) =>
      openPreview(previews, file ?? vscode.window.activeTextEditor?.document.uri).catch(showFailure),
    ),
    vscode.commands.registerCommand('promptgen.restartServer', () => server.restart()),
    vscode.workspace.onDidOpenTextDocument(() => server.startIfNeeded()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration(COMMAND_SETTING)) await server.restart();
    }),
  );
  server.startIfNeeded();
}

/** VS Code waits for this, but not for subscriptions, so the server is stopped here. */
export async function deactivate(): Promise<void> {
  await activeServer?.stop();
}
