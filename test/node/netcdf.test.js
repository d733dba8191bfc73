// NetCDF-4 through h5wasm, against what python3-netcdf4 reads. The classic formats are tested in Go.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { load, root } from "../support/dist.js";

const df = await load({ workers: 1 });
after(df.close);

/** @param {string} name */
const fileOf = (name) => readFile(join(root, "test/files/netcdf", name));
const cases = JSON.parse(String(await fileOf("cases.json")));

test("NetCDF-4 is read as its own library reads it, even by calls that wait while its reader loads", async () => {
  const reads = cases.flatMap(({ files, ...wanted }) => files.filter((name) => name.includes("hdf5")).map((name) => ({ name, ...wanted })));
  assert.equal(reads.length, 5);
  const checks = reads.map(async ({ name, options, rows, missing, unit, names }) => {
    const { x, y, t, value, covariates, units, summary, sites } = await df.read({ bytes: await fileOf(name), ...options });
    const { longitude, latitude } = await df.locate({ units, x, y });
    const seconds = t.map((time) => Date.parse(units.timeOrigin) / 1000 + time * { hour: 3600, day: 86400 }[units.time]);
    const got = { x: longitude, y: latitude, t: seconds, value, ...covariates };
    assert.deepEqual([Object.keys(got).sort(), summary.missing, units.value, sites.names], [Object.keys(rows).sort(), missing, unit, names], name);
    for (const [column, want] of Object.entries(rows)) {
      assert.ok(got[column].length === want.length && want.every((v, i) => Math.abs(got[column][i] - v) < 5e-6), `${name}: ${column} is ${got[column]}`);
    }
  });
  await Promise.all(checks);
});

test("a small NetCDF-4 file that claims a huge size, or is damaged, is refused and leaves the engine usable", async () => {
  const [hollow, grid] = await Promise.all(["hollow-hdf5.nc", "grid-hdf5.nc"].map(fileOf));
  await assert.rejects(df.read({ bytes: hollow, value: "sst" }), { code: "too-large", message: /2000000000 cells.*stride to 32/ });
  await assert.rejects(df.read({ bytes: hollow, value: "noise" }), { code: "too-large" });
  await assert.rejects(df.read({ bytes: grid.subarray(0, 9000) }), { code: "bad-file", message: /damaged or incomplete/ });
  assert.equal((await df.read({ bytes: gzipSync(grid), value: "cloud" })).summary.observations, 108);
  const { x, layers } = await df.readRaster({ bytes: grid, value: "height" });
  assert.deepEqual([x.length, layers[0].unit], [9, "m"]);
});
