// Paths in the distribution are also addresses, so they have forward slashes on every system, as esbuild's do.

import { readdir } from "node:fs/promises";
import { join, sep } from "node:path";

/** @param {string} path */
export const withSlashes = (path) => path.replaceAll(sep, "/");

/**
 * The paths of the files in a folder, at any depth.
 * @param {string} folder
 */
export async function filesUnder(folder) {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries.flatMap((entry) => (entry.isFile() ? [withSlashes(join(entry.parentPath, entry.name))] : [])).sort();
}
