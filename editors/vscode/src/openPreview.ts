import { dirname } from 'node:path';
import * as vscode from 'vscode';
import type { Previews } from './previews';
import { promptFolderOf } from './promptFolder';
import { configuredTool } from './settings';

/** Opens the preview of a file's prompt folder in the browser. */
export async function openPreview(previews: Previews, file: vscode.Uri | undefined): Promise<void> {
  const folder = file?.scheme === 'file' ? promptFolderOf(file.fsPath) : undefined;
  if (!folder) throw new Error('Open a file in a prompts folder, or a .prompt or .prompty file, to preview it.');

  const address = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: 'Starting the preview', cancellable: true },
    async (_, cancellation) => {
      const tool = await configuredTool(dirname(folder));
      if (cancellation.isCancellationRequested) return undefined;
      cancellation.onCancellationRequested(() => previews.stop(folder));
      return previews.addressOf(folder, tool).catch((failure: unknown) => {
        if (cancellation.isCancellationRequested) return undefined;
        throw failure;
      });
    },
  );
  if (address) await vscode.env.openExternal(vscode.Uri.parse(address));
}
