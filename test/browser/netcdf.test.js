// Choosing a part of a NetCDF-4 file, in the single HTML file: there its reader has the longest way to come.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { after, test } from "node:test";
import { openAnalysis, opened, pickFile, violations } from "../support/analysis.js";
import { openSite } from "../support/browser.js";
import { distUrl, root } from "../support/dist.js";
import { downloaded, press, STILL } from "../support/page.js";

const site = await openSite();
after(() => site.close());

test("the variable, its level, a box, a period, a stride and a covariate are chosen in the preview", () => {
  const story = async (page) => {
    const view = await openAnalysis(page);
    const pick = async (name) => pickFile(page, "Table of observations", name, await readFile(join(root, "test/files/netcdf", name)));
    const type = async (label, text, outcome) => {
      await view.getByLabel(label, { exact: true }).fill(text);
      await page.keyboard.press("Enter");
      await view.getByText(outcome).waitFor();
    };
    await pick("hollow-hdf5.nc");
    await view.getByText("2,000,000,000 cells").waitFor();
    await view.getByRole("button", { name: "Use a stride of" }).waitFor();

    await pick("grid-hdf5.nc");
    await press(view, "air");
    await press(view, "500 hPa");
    await view.getByText("106 observations at 27 sites and 4 times").waitFor();
    await type("From", "soon", "dates of the file");
    await type("From", "1996-01-11", "53 observations");
    await type("West", "0", "30 observations at 15 sites");
    await type("Stride", "2", "12 observations at 6 sites");
    await view.getByRole("checkbox", { name: "height (m)" }).check();
    assert.deepEqual(await violations(page), []);
    await press(view, "Open it without analysing");
    await opened(page, "data set", "grid-hdf5");
    assert.match(String(await downloaded(page, () => press(view, "Download the data as CSV"))), /^.*\bair,height,longitude/);
  };
  return site.visit(distUrl("driftfield.html"), story, STILL);
});
