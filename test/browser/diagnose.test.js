import assert from "node:assert/strict";
import { after, test } from "node:test";
import { sum } from "d3-array";
import { chapter, fitModel, loadTable, openAnalysis, stationTable, violations } from "../support/analysis.js";
import { openSite } from "../support/browser.js";
import { numbersOf, press } from "../support/page.js";

const site = await openSite();
const { page, problems } = await site.open("#fit", { reducedMotion: "reduce" });
after(() => site.close());

const markup = "<img src=x onerror=alert(1)>";
const picture = (name) => page.locator("#fit").getByRole("img", { name });
const figure = (name) => page.locator("#fit").getByRole("figure", { name });

async function enter(label, text) {
  const box = page.getByLabel(label, { exact: true });
  await box.fill(text);
  await box.press("Enter");
}

test("a table's drift is found, and can be measured from any station", async () => {
  await openAnalysis(page);
  await loadTable(page, await stationTable(120, [markup]));
  const shown = await chapter(page, "diagnose");
  await shown.getByText(/not symmetric.*toward the east/).waitFor();
  await picture(`δ against east (km), from ${markup.slice(0, 24)}`).waitFor();

  const map = picture("Map of mean δ");
  const { width, height } = await map.boundingBox();
  await map.click({ position: { x: 0.85 * width, y: 0.7 * height } });
  await picture("from Station 7").waitFor();
  assert.equal(await shown.locator("img").count(), 0);
});

test("the slider moves the map through the dates", async () => {
  await figure("The readings").getByLabel("Time", { exact: true }).press("End");
  await picture("Map of 8 readings, 29 April 2024").waitFor();
  await figure("Station series").getByLabel("Station", { exact: true }).selectOption({ label: "Station 3" });
  await picture("41 values of Station 3 around 29 April 2024").waitFor();
});

test("the variogram splits by direction, and one step later it is lowest downstream", async () => {
  await press(page, "By direction");
  await picture(/variogram against distance: north–south, .*east–west, /).waitFor();
  await press(page, "One step later");
  await picture(/variogram against distance: north, .*west, /).waitFor();
  const rows = await numbersOf(figure("Space-time variogram"));
  // The stations' unequal means add the same to both sides. What is left is K(h, 1) − K(−h, 1), about 0.3 in the true model.
  const [east, west] = ["east", "west"].map((name) => {
    const bins = rows.filter(([direction]) => direction === name);
    return sum(bins, ([, , , pairs, gamma]) => pairs * gamma) / sum(bins, ([, , , pairs]) => pairs);
  });
  assert.ok(Math.abs(west - east - 0.3) < 0.15, `γ is ${east} to the east and ${west} to the west`);
  await press(page, "All directions");
  await picture("same time").waitFor();
});

test("a bad option is explained, and loses nothing", async () => {
  await enter("Greatest distance (km)", "-5");
  await page.getByText(/is -5, but must be above 0/).waitFor();
  await picture("The variogram against distance").waitFor();
  await enter("Greatest distance (km)", "");
  await page.getByText(/must be above 0/).waitFor({ state: "detached" });
  assert.deepEqual(await violations(page), []);
});

test("a fit is drawn over the diagnostics, and its residuals show the station means that it lacks", async () => {
  await fitModel(page);
  const diagnosis = await chapter(page, "diagnose");
  await diagnosis.getByText("Rings are what L-Matérn expects").first().waitFor();
  await diagnosis.getByText("Lines are what L-Matérn expects").waitFor();

  const residuals = (await chapter(page, "check")).locator(".residuals");
  await residuals.getByText("Memory: amiss").waitFor();
  assert.equal(await residuals.getByRole("img").count(), 3);
  assert.deepEqual(await violations(page), []);
});

test("monthly data step by months", async () => {
  const monthly = (await stationTable(60)).replace(/\d{4}-\d\d-\d\d/g, (date) => {
    const month = (Date.parse(date) - Date.UTC(2024, 0, 1)) / 86_400_000;
    return new Date(Date.UTC(2000, month, 1)).toISOString().slice(0, 10);
  });
  await loadTable(page, monthly, "monthly");
  const shown = await chapter(page, "diagnose");
  await shown.getByText(/with those 1 month later/).waitFor();
  await picture("At lag 3 months").first().waitFor();
  await picture("2 months apart").waitFor();
  assert.equal(await shown.getByText("not evenly spaced").count(), 0);
});

test("one station's series says why it cannot show a drift, and shows what it can", async () => {
  const rows = Array.from({ length: 30 }, (_, t) => `1,2,${t},${Math.sin(t)}`);
  await loadTable(page, ["x,y,t,value", ...rows].join("\n"), "buoy");
  const shown = await chapter(page, "diagnose");
  await shown.getByText(/No test is possible\. All the readings are at one place/).waitFor();
  await picture("30 values of (1, 2)").waitFor();
  await picture("The variogram against distance").waitFor();
  assert.deepEqual(problems, []);
});
