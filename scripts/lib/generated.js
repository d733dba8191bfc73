// Runs esbuild, and makes the "driftfield:" modules that web/engine/generated.d.ts describes.

import { readFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import { checksum } from "../../web/engine/checksum.js";
import { buildTarget } from "./browsers.js";
import { withSlashes } from "./paths.js";
import { typeset } from "./typeset.js";

/** @typedef {Record<string, string | Uint8Array>} Files Contents, by path in the distribution. */
/**
 * @typedef {object} Build
 * @property {string} dist
 * @property {string} goRoot
 * @property {Files} payload The files that scripts fetch: WebAssembly and examples.
 * @property {Set<string>} sources Every file that has gone into a bundle so far.
 * @property {Record<string, () => Promise<string>>} modules The source of each generated module.
 */

/**
 * @param {Pick<Build, "dist" | "goRoot" | "payload">} settings
 * @returns {Build}
 */
export function createBuild(settings) {
  /** @type {Build} */
  const build = {
    ...settings,
    sources: new Set(),
    modules: {
      "driftfield:go-runtime": () => readFile(join(settings.goRoot, "lib/wasm/wasm_exec.js"), "utf8"),
      "driftfield:build": once(async () => ({
        workerSource: await bundleText(build, { entryPoints: ["web/engine/worker.js"], format: "iife" }),
        files: manifest(settings.payload),
      })),
      "driftfield:formulas": once(() => typesetRegistry(settings.dist)),
    },
  };
  return build;
}

/**
 * A module that exports the entries of an object, which is made on first use.
 * @param {() => Promise<Record<string, unknown>>} make
 */
export function once(make) {
  /** @type {Promise<string> | undefined} */
  let source;
  const declare = (/** @type {[string, unknown]} */ [name, value]) => `export const ${name} = ${JSON.stringify(value)};`;
  return () => (source ??= make().then((exports) => Object.entries(exports).map(declare).join("\n")));
}

/** @param {Files} files */
export function manifest(files) {
  const entries = Object.entries(files).map(([path, contents]) => {
    const bytes = Buffer.from(contents);
    return [path, { size: bytes.length, sum: checksum(bytes) }];
  });
  return Object.fromEntries(entries);
}

/**
 * Bundles in memory.
 * @param {Build} build
 * @param {esbuild.BuildOptions} options
 */
export async function bundle(build, { plugins = [], ...options }) {
  /** @type {esbuild.Plugin} */
  const generate = {
    name: "generate",
    setup(bundler) {
      bundler.onResolve({ filter: /^driftfield:/ }, ({ path }) => ({ path, namespace: "generated" }));
      bundler.onLoad({ filter: /./, namespace: "generated" }, async ({ path }) => ({
        contents: await build.modules[path](),
      }));
    },
  };
  const { outputFiles, metafile } = await esbuild.build({
    bundle: true,
    minify: true,
    target: buildTarget,
    charset: "utf8",
    logLevel: "warning",
    assetNames: "assets/[name]-[hash]",
    loader: { ".woff2": "file" },
    ...options,
    plugins: [generate, ...plugins],
    outdir: build.dist,
    write: false,
    metafile: true,
  });
  for (const source of Object.keys(metafile.inputs)) build.sources.add(source);
  /** @type {Files} */
  const files = Object.fromEntries(outputFiles.map(({ path, contents }) => [withSlashes(relative(build.dist, path)), contents]));
  return { files, outputs: metafile.outputs };
}

/**
 * The one script or style sheet that a bundle makes.
 * @param {Build} build
 * @param {esbuild.BuildOptions} options
 */
export async function bundleText(build, options) {
  const { files } = await bundle(build, options);
  const [[, contents]] = Object.entries(files).filter(([path]) => !path.startsWith("assets/"));
  return Buffer.from(contents).toString();
}

/**
 * Asks the engine that has just been built for its formulas.
 * @param {string} dist
 */
async function typesetRegistry(dist) {
  const { connect } = await import(pathToFileURL(join(dist, "engine-client.js")).href);
  const client = connect();
  /** @type {{id: string, formula: string}[]} */
  const families = await client.call("families").finally(client.close);
  return { familyFormulas: Object.fromEntries(families.map(({ id, formula }) => [id, typeset(formula, "block")])) };
}
