// The pages, with their scripts and style sheets, and the worker that keeps them for use offline.

import { readFile } from "node:fs/promises";
import { basename, dirname, join, relative } from "node:path/posix";
import { bundle, bundleText, manifest, once } from "./generated.js";
import { typesetPage } from "./typeset.js";

/** @import { Build, Files } from "./generated.js" */

/** Matches the tags by which a page loads its code: the address is in the first group or the second. */
const CODE_TAG = /<script type="module" src="([^"]+)"><\/script>|<link rel="stylesheet" href="([^"]+)" ?\/?>/g;

/** What the oldest supported browsers lack, and every page is given. */
export const POLYFILLS = ["./web/ui/aria.js"];

/** Each page: its name, its path under web/ and in the distribution, its typeset text, and the sources that it loads. */
export function readPages() {
  const paths = { main: "index.html", tutorial: "tutorial/index.html", embed: "embed.html" };
  return Promise.all(
    Object.entries(paths).map(async ([name, path]) => {
      const html = typesetPage(await readFile(join("web", path), "utf8"));
      const sources = [...html.matchAll(CODE_TAG)].map(([, script, sheet]) => join("web", dirname(path), script ?? sheet));
      return { name, path, html, sources };
    }),
  );
}

/**
 * Scripts and style sheets are named by their contents, so a page can load only those of its own release.
 * All sit beside the WebAssembly, which they find by a relative address.
 * @param {Build} build
 * @returns {Promise<Files>}
 */
export async function site(build) {
  const pages = await readPages();
  build.modules["driftfield:embed-style"] = once(async () => ({
    embedStyle: await bundleText(build, { entryPoints: ["web/embed/embed.css"] }),
  }));
  const { files, outputs } = await bundle(build, {
    entryPoints: [...new Set(pages.flatMap(({ sources }) => sources))],
    format: "esm",
    splitting: true,
    inject: POLYFILLS,
    entryNames: "[name]-[hash]",
    chunkNames: "chunk-[hash]",
  });
  /** @param {string} source */
  const outputOf = (source) => Object.keys(outputs).find((path) => outputs[path].entryPoint === source) ?? "";

  for (const { path, html, sources } of pages) {
    const address = (/** @type {string} */ output) => relative(dirname(path), basename(output));
    const tags = sources.map(outputOf).map((output) => {
      if (output.endsWith(".css")) return `<link rel="stylesheet" href="${address(output)}" />`;
      const imports = outputs[output].imports.filter(({ kind }) => kind === "import-statement");
      const preloads = imports.map((chunk) => `<link rel="modulepreload" href="${address(chunk.path)}" />`);
      return `<script type="module" src="${address(output)}"></script>${preloads.join("")}`;
    });
    files[path] = html.replace(CODE_TAG, () => tags.shift() ?? "");
  }
  return {
    ...files,
    "embed.js": files[basename(outputOf("web/embed.js"))],
    "assets/icon.svg": await readFile("web/assets/icon.svg"),
  };
}

/**
 * @param {Build} build
 * @param {Files} files What it keeps.
 */
export function offlineWorker(build, files) {
  build.modules["driftfield:release"] = once(async () => ({ release: manifest(files) }));
  return bundleText(build, { entryPoints: ["web/offline.js"], format: "iife" });
}
