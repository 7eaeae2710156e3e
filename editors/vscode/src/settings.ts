import * as vscode from 'vscode';
import { findTool, MissingToolError, type Tool } from './tool';

export const COMMAND_SETTING = 'promptgen.command';

export function configuredTool(cwd: string): Promise<Tool> {
  return findTool(vscode.workspace.getConfiguration().get(COMMAND_SETTING), cwd);
}

/** Shows a failure, with a way to the setting where that can mend it. */
export async function showFailure(failure: unknown): Promise<void> {
  const message = failure instanceof Error ? failure.message : String(failure);
  const actions = failure instanceof MissingToolError ? ['Open Setting'] : [];
  if (await vscode.window.showErrorMessage(`PromptGen: ${message}`, ...actions)) {
    await vscode.commands.executeCommand('workbench.action.openSettings', COMMAND_SETTING);
  }
}
