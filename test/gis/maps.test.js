// The files that Driftfield writes, opened by GDAL and xarray. Each must hold, at a place, what predict gives there.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { windCsv } from "../package/wind.js";
import { load, root } from "../support/dist.js";

const folder = mkdtempSync(join(tmpdir(), "driftfield-"));
const df = await load({ workers: 1 });
after(() => (df.close(), rmSync(folder, { recursive: true })));

/** @type {(places: [name: string, x: number, y: number][]) => any[]} */
const openAt = (places) => JSON.parse(String(execFileSync(process.env.PYTHON ?? "python3", [join(root, "test/gis/open.py"), JSON.stringify(places)], { cwd: folder })));

/** @type {(got: ArrayLike<number>, want: ArrayLike<number>) => void} */
const assertNear = (got, want) => assert.ok(got.length === want.length && Array.from(want).every((v, i) => Math.abs(got[i] - v) < 1e-6), `${got} is not ${want}`);

test("the command line's maps hold the prediction for each place, date and layer", async () => {
  const model = { terms: [{ family: "l-matern", variance: 25, range: 400, smoothness: 0.5, velocity: [150, 0], spread: [[0.5, 0], [0, 0.5]] }], nugget: 1 };
  writeFileSync(join(folder, "wind.csv"), windCsv);
  writeFileSync(join(folder, "model.json"), JSON.stringify(model));
  const flags = ["--model", "model.json", "--value-unit", "kn<s>&", "--method", "exact", "--map", "-10.5:-5.5:11,51.5:55.5:5", "--ahead", "2", "--thresholds", "10"];
  const command = join(folder, "driftfield");
  execFileSync("go", ["build", "-o", command, "./cmd/driftfield"], { cwd: root });
  for (const name of ["cli.nc", "cli.tif"]) execFileSync(command, ["predict", "wind.csv", ...flags, "--out", name], { cwd: folder, stdio: "pipe" });
  const data = await df.read({ bytes: readFileSync(join(folder, "wind.csv")) });
  const { x, y } = await df.locate({ units: data.units, longitude: [-9.5, -9.5], latitude: [54.5, 54.5] });
  const { reading } = await df.predict({ data, model, method: { kind: "exact" }, at: { x, y, t: [40, 41] }, thresholds: [10] });
  const want = { reading: reading.mean, sd: reading.sd, lower: reading.lower, upper: reading.upper, over_10: reading.exceedance[0] };

  const [netcdf, { gdal: geotiff }] = openAt([["cli.nc", -9.5, 54.5], ["cli.tif", -9.5, 54.5]]);
  assert.deepEqual(netcdf.times.map((/** @type {string} */ time) => time.slice(0, 13)), ["1961-02-10T00", "1961-02-11T00"]);
  for (const [name, values] of Object.entries(want)) {
    assertNear(netcdf.layers[name].values, values);
    assert.deepEqual([netcdf.layers[name].dims, netcdf.layers[name].unit], [["time", "lat", "lon"], name === "over_10" ? "1" : "kn<s>&"]);
  }
  assertNear(netcdf.gdal.values, want.reading);
  assertNear(geotiff.values, Object.values(want).flatMap((values) => [...values]));
  assert.deepEqual(geotiff.names.slice(1, 3), ["reading 1961-02-11T00:00:00Z", "sd 1961-02-10T00:00:00Z"]);
  for (const { epsg, pixel, units } of [netcdf.gdal, geotiff]) {
    assert.deepEqual([epsg, units[0]], ["4326", "kn<s>&"]);
    assertNear(pixel, [2.5, 1.5]);
  }
});

test("layers of one's own are written across the date line, on a plane, and with blank cells", async () => {
  const layers = [{ name: "u", unit: "m/s", values: [1, 2, 3, 4, 5, NaN] }];
  /** @type {[string, number, number][]} */
  const places = [];
  for (const [length, x] of Object.entries({ degree: [179, 180, 181], km: [-50, 0, 50] })) {
    for (const format of /** @type {const} */ (["netcdf", "geotiff"])) {
      const { bytes, extension } = await df.writeRaster({ raster: { x, y: [-10, -8], t: [3], units: { length }, layers }, format });
      writeFileSync(join(folder, length + extension), bytes);
      places.push([length + extension, x[2], -10], [length + extension, x[2], -8]);
    }
  }
  assert.deepEqual(
    openAt(places).map(({ gdal }) => [gdal.values, gdal.blankIsNoData, gdal.epsg]),
    places.map(([name, , y]) => [[y === -10 ? 3 : null], true, name.startsWith("degree") ? "4326" : null]),
  );
});
