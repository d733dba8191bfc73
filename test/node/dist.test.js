// What dist/ must hold, and how heavy it may be.

import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { dist, root } from "../support/dist.js";

const read = (name) => readFile(join(dist, name));
const wasmNames = (await readdir(dist)).filter((name) => name.endsWith(".wasm"));

test("the first WebAssembly file is at most 1.5 MB gzipped, and those that load later 2 MB", async (t) => {
  assert.ok(wasmNames.includes("driftfield.wasm"));
  const sizes = await Promise.all(wasmNames.map(async (name) => (await promisify(gzip)(await read(name))).length));
  t.diagnostic(wasmNames.map((name, i) => `${name} ${sizes[i]}`).join(", "));
  assert.deepEqual(wasmNames.filter((name, i) => sizes[i] > (name === "driftfield.wasm" ? 1_500_000 : 2_000_000)), []);
});

test("each WebAssembly file links only its own operations", async () => {
  // Each phrase is from an error that only the operations of one file can give.
  const own = {
    "driftfield.wasm": "origin, across and up must",
    "predict.wasm": "a map needs data in two dimensions",
    "fit.wasm": "candidates is empty",
    "data.wasm": "a raster must be a NetCDF file",
  };
  assert.deepEqual(Object.keys(own).sort(), wasmNames.toSorted());
  for (const name of wasmNames) {
    const bytes = await read(name);
    assert.deepEqual(wasmNames.filter((other) => bytes.includes(own[other])), [name]);
  }
});

test("licences.txt covers the Go modules, the bundled packages, the fonts and every example", async () => {
  const licences = String(await read("licences.txt"));
  // Go lists in each binary the modules that it was linked from.
  const binaries = (await Promise.all(wasmNames.map(read))).map((bytes) => bytes.toString("latin1")).join("");
  const modules = [...binaries.matchAll(/\ndep\t(\S+)\t(\S+)/g)].map(([, path, version]) => `${path} ${version}`);
  assert.ok(modules.some((name) => name.includes("gonum")));
  const expected = [
    ...modules,
    ...(await readdir(join(dist, "examples"))).filter((name) => /\.(json|nc)/.test(name)),
    ...["The Go Authors", "d3-array", "source-sans-3", "source-serif-4", "stix-two-math", "SIL OPEN FONT LICENSE"],
    ...["Apache License", "GNU GENERAL PUBLIC LICENSE", "h5wasm", "The HDF Group", "Atmospheric Research"],
  ];
  assert.deepEqual(expected.filter((words) => !licences.includes(words)), []);
});

test("no built file names the folder that it was built in", async () => {
  const names = (await readdir(dist)).filter((name) => /\.(js|css|html|txt|wasm)$/.test(name));
  for (const name of names) assert.ok(!(await read(name)).includes(root), name);
});
