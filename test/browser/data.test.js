// Bringing in a file of one's own, and preparing it.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { answered, chapter, openAnalysis, opened, pickFile, violations } from "../support/analysis.js";
import { openSite } from "../support/browser.js";
import { LONG } from "../support/long.js";
import { downloaded, press, STILL } from "../support/page.js";

const site = await openSite();
after(() => site.close());

const stations = "Code;Name;Breite;Länge\nA;Aachen;50,8;6,1\nB;Bonn;50,7;7,1\nC;Celle;52,6;10,1\n";
const wide = "Datum;A;B;C\n01.03.2024;1;16;-1\n02.03.2024;4;25;0\n03.03.2024;9;36;k.A.\n";

test("a wide table is read with its sites, prepared, kept over a reload and undone", LONG, () => {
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

test("several files are read as one, a level is chosen in one press, and places alone are analysed", () => {
  const story = async (page) => {
    const view = await openAnalysis(page);
    // Over 5,000 rows, so that only the whole read finds the levels.
    const hours = Array.from({ length: 1300 }, (_, k) => new Date(Date.UTC(2024, 0, 1, k)).toISOString());
    const file = (name, text) => ({ name, mimeType: "", buffer: Buffer.from(text) });
    const station = (name) => file(`wind_${name}.csv`, `time,level,value\n${hours.map((time, k) => `${time},10,${k % 7}\n${time},80,${9 + (k % 5)}\n`).join("")}`);
    await page.getByLabel("Table of observations", { exact: true }).setInputFiles([station("A"), file("list.csv", stations), station("B")]);
    await press(view, "80");
    await view.getByText("2,600 observations at 2 sites and 1,300 times").waitFor();
    await view.getByText("The places come from list.csv.").waitFor();
    await view.getByLabel("Rows of level").selectOption("10");
    await view.getByText("Values run from 0 to 6.").waitFor();

    const features = Array.from({ length: 36 }, (_, i) => {
      const [x, y, soil] = [(i % 6) / 10, Math.floor(i / 6) / 10, i % 5 < 2 ? "sand" : "clay"];
      const zinc = Math.sin(7 * x) + Math.cos(6 * y) + Math.sin(i * i) / 9 + (soil === "sand" ? 2 : 0);
      return { type: "Feature", geometry: { type: "Point", coordinates: [5 + x, 51 + y] }, properties: { soil, zinc } };
    });
    await pickFile(page, "Table of observations", "soil.json", JSON.stringify({ type: "FeatureCollection", features }));
    await press(view, "None: places only");
    await view.getByLabel("Categories as a covariate").selectOption("soil");
    await view.getByText("Covariate: soil=sand.").waitFor();
    await view.getByText("36 observations at 36 sites, with no times.").waitFor();
    await press(view, "Analyse this table");
    assert.match(await (await answered(page)).textContent(), /pattern in space/);
  };
  return site.visit("", story, STILL);
});
