// Starts `oopeg lsp` for grammar files, and again whenever its settings change.

"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
function activate(context) {
  let started = start();
  context.subscriptions.push(
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("oopeg")) {
        started = started.then(deactivate).then(start);
      }
    }),
  );
  return started;
}

/** @returns {Promise<void>} */
async function start() {
  const settings = vscode.workspace.getConfiguration("oopeg");
  const command = settings.get("path") || "oopeg";
  client = new LanguageClient(
    "oopeg",
    "OOPEG",
    { command, args: ["lsp"] },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "oopeg" })),
      initializationOptions: { searchPath: settings.get("searchPath") },
    },
  );
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `Cannot run "${command} lsp". Install the oopeg command, or set oopeg.path to it.`,
    );
  }
}

/** @returns {Promise<void>} */
async function deactivate() {
  if (client?.isRunning()) {
    await client.dispose();
  }
}

module.exports = { activate, deactivate };
