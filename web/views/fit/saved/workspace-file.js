/** The whole workspace as one file. */

import { download } from "../../../ui/download.js";
import { counted } from "../../../ui/words.js";

/** @import { Workspace } from "./workspace.js" */

const signature = "DFWS";
const largest = 200 * 2 ** 20;

/** @param {File} file */
export async function isWorkspaceFile(file) {
  return /\.driftfield$/i.test(file.name) || (await file.slice(0, signature.length).text()) === signature;
}

/**
 * @param {Workspace} workspace
 * @returns {Promise<string[]>} Why each record that was left out could not be read.
 */
export async function exportWorkspace(workspace) {
  const { bytes, warnings } = await workspace.export();
  download(`workspace-${new Date().toISOString().slice(0, 10)}.driftfield`, new Blob([bytes]));
  return warnings;
}

/**
 * Adds what a file holds, and opens the last of it.
 * @param {Workspace} workspace
 * @param {File} file
 * @returns {Promise<string>} What happened, in a sentence or two.
 */
export async function importWorkspace(workspace, file) {
  if (file.size > largest) throw new Error("this is not a workspace, which has at most 200 MB");
  const { dataSets, fits, present } = await workspace.import(await file.arrayBuffer());
  const last = fits.at(-1) ?? dataSets.at(-1);
  if (!last) return "Everything in this file is here already.";
  await workspace.open(last);
  const others = present ? ` ${counted(present, "other")} ${present === 1 ? "was" : "were"} here already.` : "";
  return `Imported ${counted(dataSets.length, "data set")} and ${counted(fits.length, "fit")}.${others}`;
}
