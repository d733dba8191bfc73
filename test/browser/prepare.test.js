// The editor of a recipe.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { chapter, loadTable, openAnalysis, violations } from "../support/analysis.js";
import { openSite } from "../support/browser.js";
import { downloaded, press, STILL } from "../support/page.js";

const site = await openSite();
after(() => site.close());

/** Three weeks of hours at four sites: a daily cycle that comes later at each, a weekly one, and errors of at most 0.1. */
function hourlyTable() {
  const rows = Array.from({ length: 4 * 504 }, (_, i) => {
    const [site, hour] = [i % 4, Math.floor(i / 4)];
    const value = 5 * Math.sin((Math.PI * (hour - 2 * site)) / 12) + 2 * Math.cos((Math.PI * hour) / 84) + 0.1 * Math.sin(i * i);
    return [10 * site, site ** 2, new Date(Date.UTC(2024, 0, 1, hour)).toISOString(), value].join();
  });
  return ["x,y,date,temperature (°C)", ...rows].join("\n");
}

test("two cycles are taken out site by site up to a hold-out date, and the editor shows them again", () => {
  const story = async (page) => {
    const view = await openAnalysis(page);
    await loadTable(page, hourlyTable());
    await chapter(page, "data");
    await press(view, "Prepare the data");
    const [bySite, spread] = ["Site by site", "The spread has a season too"].map((label) => view.getByLabel(label));
    await view.getByLabel("Cycle", { exact: true }).waitFor();
    assert.deepEqual([await bySite.isVisible(), await spread.isVisible()], [false, false], "nothing to act on yet");

    await view.getByLabel("Cycle", { exact: true }).selectOption("1");
    await view.getByLabel("Period in hours").fill("168");
    await press(view, "Add a cycle");
    assert.equal(await view.getByLabel("Period 2 in hours").inputValue(), "24");
    await bySite.check();
    await view.getByLabel("Using the data up to").fill("2024-01-14");
    await view.getByText("Held out the 672 observations after 14 January 2024 23:00").waitFor();
    assert.deepEqual(await violations(page), []);
    await press(view, "Use the prepared data");

    await view.locator(".prepare ol").getByText("fitted to each site on its own").waitFor();
    const csv = String(await downloaded(page, () => press(view, "Download the data as CSV")));
    const [header, ...rows] = csv.trim().split("\n").map((line) => line.split(","));
    const column = header.findIndex((name) => /temperature|value/.test(name));
    assert.equal(rows.length, 2016);
    assert.ok(rows.every((row) => Math.abs(Number(row[column])) < 0.15), "only the errors are left");

    await press(view, "Change the recipe");
    assert.equal(await view.getByLabel("Cycle 2").inputValue(), "2");
    assert.equal(await view.getByLabel("Using the data up to").inputValue(), "2024-01-14");
    assert.ok(await bySite.isChecked());
    await spread.check();
    await view.getByText("follows the 168-hour cycle and 24-hour cycle").waitFor();
  };
  return site.visit("#fit", story, STILL);
});
