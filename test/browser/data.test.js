// Bringing in a file of one's own, and preparing it.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { chapter, openAnalysis, opened, pickFile, violations } from "../support/analysis.js";
import { openSite } from "../support/browser.js";
import { downloaded, press, STILL } from "../support/page.js";

const site = await openSite();
after(() => site.close());

const stations = "Code;Name;Breite;Länge\nA;Aachen;50,8;6,1\nB;Bonn;50,7;7,1\nC;Celle;52,6;10,1\n";
const wide = "Datum;A;B;C\n01.03.2024;1;16;-1\n02.03.2024;4;25;0\n03.03.2024;9;36;k.A.\n";

test("a wide table is read with its sites, prepared, kept over a reload and undone", () => {
  const story = async (page) => {
    const view = await openAnalysis(page);
    const values = async () => {
      const csv = String(await downloaded(page, () => press(view, "Download the data as CSV")));
      return csv.trim().split("\n").slice(1).map((line) => Number(line.split(",")[3]));
    };
    await pickFile(page, "Table of observations", "rain.csv.gz", gzipSync(wide));
    await view.getByRole("button", { name: "Choose the file of sites" }).waitFor();
    await pickFile(page, "File of sites", "stations.csv", stations);
    await press(view, "Day, month, year");
    await view.getByRole("alert").getByText('row 4, column "C": "k.A."').waitFor();
    await view.getByLabel("Also means missing").fill("k.A.");
    await view.getByLabel("Also means missing").press("Enter");
    await view.getByText("8 observations at 3 sites and 3 times").waitFor();
    await press(view, "Open it without analysing");
    await opened(page, "data set", "rain");

    await press(view, "Prepare the data");
    await view.getByLabel("Function").selectOption("sqrt");
    await view.getByRole("alert").getByText("which has no square root").waitFor();
    await view.getByText("All 3 sites").click();
    await view.getByRole("checkbox", { name: "Celle" }).uncheck();
    await view.getByLabel("Subtract each site’s mean").check();
    await view.getByText("Subtracted each site’s mean, from 2 to 5.").waitFor();
    assert.deepEqual(await violations(page), []);
    await press(view, "Use the prepared data");
    await opened(page, "data set", "square root");
    assert.deepEqual(await values(), [-1, -1, 0, 0, 1, 1]);

    await page.reload();
    await openAnalysis(page);
    assert.match(await view.locator(".prepare ol").textContent(), /without Celle.*square root.*mean/);
    await press(view, "Change the recipe");
    await view.getByText("2 of 3 sites").waitFor();
    await view.getByLabel("Recipe", { exact: true }).selectOption("wind");
    await view.getByRole("alert").getByText("to fit 3 harmonics").waitFor();
    assert.equal(await view.getByLabel("Cycle").inputValue(), "3", "a preset that fails can still be amended");
    await press(view.locator(".prepare"), "Cancel");
    await press(view, "Go back to the original values");
    await view.getByRole("button", { name: "Prepare the data" }).waitFor();
    assert.deepEqual(await values(), [1, 16, -1, 4, 25, 0, 9, 36]);

    await pickFile(page, "Table of observations", "air.csv", "x,t,pollutant,value\n0,0,NO2,1\n1,0,O3,2\n2,1,O3,3\n");
    await press(view, "O3");
    await view.getByText("2 observations at 2 sites and 2 times").waitFor();
    await press(view, "The paper’s own analysis");
    await press(view.locator(".model"), "Cancel");
    await chapter(page, "data");
    await press(view, "Go back to the original values");
    await view.getByText("78,888 observations at 12 sites").waitFor();
  };
  return site.visit("", story, STILL);
});
