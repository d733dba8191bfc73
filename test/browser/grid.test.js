// Gridded data that a rotation carries: their images, their velocity field, and a map of them for a GIS.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { chapter, fitModel, loadTable, openAnalysis, pickFile, recordsOf, rotatingTable, rotation, violations } from "../support/analysis.js";
import { openSite } from "../support/browser.js";
import { load } from "../support/dist.js";
import { downloaded, figure, press, STILL } from "../support/page.js";

const site = await openSite();
const df = await load({ workers: 1 });
after(() => site.close().finally(df.close));

const table = rotatingTable();

/** Waits until a figure is an image, which leaves no pixel of its middle bare, as dots would. */
async function filled(shown) {
  await shown.page().waitForFunction((canvas) => {
    const { width, height } = canvas;
    return canvas.getContext("2d").getImageData(0.4 * width, 0.3 * height, 0.2 * width, 0.2 * height).data.every((byte, i) => i % 4 < 3 || byte === 255);
  }, await shown.locator("canvas").elementHandle(), { polling: 200 });
}

test("a grid that turns", (t) =>
  site.visit("#fit", async (page) => {
    await openAnalysis(page);
    await loadTable(page, table);
    await filled(figure(page.locator(".current"), "Sites"));
    const model = await chapter(page, "fit");
    await model.getByLabel("Velocity", { exact: true }).selectOption("space");
    await model.getByText("Method, mean and fixed parameters").click();
    await model.getByLabel("Method", { exact: true }).selectOption("vecchia");
    await model.getByLabel("Neighbours").fill("12");
    await model.getByLabel("Mean", { exact: true }).selectOption("covariates");
    await model.getByLabel("elevation", { exact: true }).last().check();
    await fitModel(page);
    let file;

    await t.test("its velocity field is the rotation, in both files", async () => {
      const files = model.locator(".velocity");
      const rows = await recordsOf(files, "CSV");
      const truthAt = ({ longitude, latitude }) => [rotation.middle[1] - latitude, longitude - rotation.middle[0]].map((part) => rotation.rate * 111.195 * part);
      const squares = (of) => rows.reduce((sum, row) => sum + Math.hypot(...of(row)) ** 2, 0);
      const error = Math.sqrt(squares((row) => [row.u - truthAt(row)[0], row.v - truthAt(row)[1]]) / squares(truthAt));
      assert.ok(error < 0.25, `the error is ${error} of the speed`);
      assert.ok(rows.every((row) => row.speed_lower <= row.speed && row.speed <= row.speed_upper));
      const { layers } = await df.readRaster({ bytes: await downloaded(page, () => press(files, "NetCDF")), value: "v" });
      assert.ok(rows.every((row, i) => Math.abs(row.v - layers[0].values[i]) < 1e-4));
      assert.match(await model.locator(".repeat pre").first().textContent(), /--model l-matern:flow=space/);
    });

    await t.test("the answer shows images, under arrows", async () => {
      const shown = await chapter(page, "answer");
      await shown.getByText("The arrows show the velocity").waitFor();
      await filled(figure(shown, "The data in motion"));
      assert.equal(await shown.getByLabel("Place", { exact: true }).count(), 0, "cells are not listed as stations");
    });

    await t.test("a map by box and dates follows a raster, and holds what predict gives there", async () => {
      const shown = page.locator(".region");
      const terrain = { x: [9, 12], y: [-1, 2], t: [0], units: { length: "degree" }, layers: [{ name: "elevation", values: [620, 620, 620, 620] }] };
      await shown.getByText("Make a map for a GIS").click();
      await pickFile(page, "Raster of elevation", "terrain.tif", (await df.writeRaster({ raster: terrain, format: "geotiff" })).bytes);
      await shown.getByText("elevation comes from “terrain.tif”").waitFor();
      for (const [label, text] of Object.entries({ West: "10.2", East: "10.1", South: "0.3", North: "0.5", "Cells a side": "5", From: "2024-03-06", To: "2024-03-07" })) {
        await shown.getByLabel(label, { exact: true }).fill(text);
      }
      await press(shown, "Make the map");
      await shown.getByText("West must be less than east").waitFor();
      await shown.getByLabel("East", { exact: true }).fill("10.6");
      await press(shown, "Make the map");
      await shown.getByText("5 × 3 cells at 2 times").waitFor();
      const last = (await recordsOf(shown, "CSV")).at(-1);
      assert.deepEqual([last.longitude, last.latitude, last.date], [10.6, 0.5, "2024-03-07T00:00:00Z"]);
      assert.deepEqual(await violations(page), []);

      const { fit } = JSON.parse((file = await downloaded(page, () => press(page, "Fit file"))));
      const data = await df.read({ bytes: Buffer.from(table) });
      const { x, y } = await df.locate({ units: data.units, longitude: [10.6], latitude: [0.5] });
      const at = { x, y, t: [data.t.at(-1) + 1], covariates: { elevation: [620] } };
      const { reading } = await df.predict({ data, model: fit.model, mean: fit.mean, at });
      assert.ok(Math.abs(last.reading - reading.mean[0]) < 0.05 * reading.sd[0], `${last.reading} against ${reading.mean[0]}`);
    });

    await t.test("the fit's file opens again", async () => {
      await chapter(page, "data");
      await pickFile(page, "Saved fit", "fit.json", file);
      await page.getByText("1 data set, 2 fits").waitFor();
    });
  }, STILL));
