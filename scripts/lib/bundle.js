// The JavaScript half of the build: node bundle.js DIST GOROOT, with the WebAssembly already in DIST.

import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { bundle, bundleText, createBuild } from "./generated.js";
import { licences } from "./licences.js";
import { filesUnder } from "./paths.js";
import { singleFile } from "./single-file.js";
import { offlineWorker, site } from "./site.js";

/** @import { Build, Files } from "./generated.js" */

const [dist, goRoot] = process.argv.slice(2).map((path) => resolve(path));

/** @param {(string | Uint8Array)[]} parts */
const digest = (parts) => parts.reduce((hash, part) => hash.update(part), createHash("sha1")).digest("hex");

/**
 * @param {string[]} paths
 * @param {(path: string) => string} sourceOf
 * @returns {Promise<Files>}
 */
async function readAll(paths, sourceOf) {
  return Object.fromEntries(await Promise.all(paths.map(async (path) => [path, await readFile(sourceOf(path))])));
}

/** @param {Files} files */
async function writeAll(files) {
  for (const [path, contents] of Object.entries(files)) {
    await mkdir(dirname(join(dist, path)), { recursive: true });
    await writeFile(join(dist, path), contents);
  }
}

/**
 * The public module, and the client under it for tests and benchmarks. Each stands alone.
 * @param {Build} build
 * @returns {Promise<Files>}
 */
async function library(build) {
  const entryPoints = { driftfield: "web/engine/api.js", "engine-client": "web/engine/client.js" };
  const types = ["driftfield.d.ts", ...(await readdir("web/engine/types")).map((name) => `types/${name}`)];
  return {
    ...(await bundle(build, { entryPoints, format: "esm" })).files,
    ...(await readAll(types, (path) => `web/engine/${path}`)),
    // Node then reads these files as modules wherever the folder is copied.
    "package.json": '{ "type": "module" }\n',
  };
}

/**
 * The reader of NetCDF-4's container, with the WebAssembly that h5wasm holds as a string, as one gzipped script.
 * @param {Build} build
 */
async function hdf5Pack(build) {
  return gzipSync(await bundleText(build, { entryPoints: ["web/engine/hdf5.js"], format: "iife", define: { "import.meta.url": '"inline:/"' } }));
}

/**
 * Writes everything but the WebAssembly, and returns the paths written.
 * @param {Files} wasm
 */
async function buildAll(wasm) {
  const examples = await readAll(await filesUnder("examples"), (path) => path);
  const build = createBuild({ dist, goRoot, payload: { ...wasm, ...examples } });
  const hdf5 = await hdf5Pack(build);
  build.payload["hdf5.pack"] = hdf5;
  // The site asks the engine for its formulas, so the library goes first.
  const api = await library(build);
  await writeAll(api);
  const pages = await site(build);
  pages["licences.txt"] = await licences(build);
  const [worker, whole] = await Promise.all([
    offlineWorker(build, { ...pages, ...build.payload }),
    singleFile(build, String(pages["licences.txt"])),
  ]);
  const rest = { "hdf5.pack": hdf5, ...examples, ...pages, "offline.js": worker, "driftfield.html": whole };
  await writeAll(rest);
  return Object.keys({ ...api, ...rest });
}

/**
 * Changes whenever the build would come out differently.
 * @param {Files} wasm
 */
async function fingerprint(wasm) {
  const sources = (await Promise.all(["web", "examples", "scripts/lib"].map(filesUnder))).flat();
  const stamps = [...sources, "package-lock.json", "LICENSE"].map(async (path) => path + (await stat(path)).ctimeMs);
  return digest([...(await Promise.all(stamps)), ...Object.values(wasm)]);
}

const wasmNames = (await readdir(dist)).filter((name) => name.endsWith(".wasm"));
const wasm = await readAll(wasmNames, (name) => join(dist, name));
const recordPath = `.cache/bundle-${digest([dist])}.json`;
/** @type {{inputs?: string, outputs: string[]}} */
const last = await readFile(recordPath, "utf8").then(JSON.parse, () => ({ outputs: [] }));
const inputs = await fingerprint(wasm);

if (inputs !== last.inputs || !last.outputs.every((path) => existsSync(join(dist, path)))) {
  const outputs = await buildAll(wasm);
  for (const stale of last.outputs.filter((path) => !outputs.includes(path))) await rm(join(dist, stale), { force: true });
  await mkdir(".cache", { recursive: true });
  await writeFile(recordPath, JSON.stringify({ inputs, outputs }));
}
