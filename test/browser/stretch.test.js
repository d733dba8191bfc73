import assert from "node:assert/strict";
import { after, test } from "node:test";
import { chapter, fitModel, loadTable, openAnalysis, opened, pickFile, violations } from "../support/analysis.js";
import { openSite } from "../support/browser.js";
import { load } from "../support/dist.js";
import { downloaded, figure, numbersOf, press, settled, STILL } from "../support/page.js";

const site = await openSite();
const df = await load({ workers: 1 });
after(() => site.close().finally(df.close));

/** Patterns are three times as long from north-east to south-west as across. */
const truth = { ratio: 3, bearing: 45, anisotropy: [[5 / 3, 4 / 3], [4 / 3, 5 / 3]] };

/** A CSV of sixteen stations on the equator over twenty days. */
async function stretchedTable() {
  const rows = Array.from({ length: 16 * 20 }, (_, i) => ({ x: ((i % 16) * 37) % 100, y: ((i % 16) * 6.5) % 100, t: Math.floor(i / 16) }));
  const at = Object.fromEntries(["x", "y", "t"].map((axis) => [axis, rows.map((row) => row[axis])]));
  const term = { family: "l-matern", variance: 1, range: 30, smoothness: 1.5, velocity: [25, 0], spread: [[0.08, 0], [0, 0.08]] };
  const { value } = await df.simulate({ model: { terms: [{ ...term, anisotropy: truth.anisotropy }], nugget: 0.02 }, at, seed: 6 });
  const lines = rows.map(({ x, y, t }, i) => [x / 111.195, y / 111.195, `2024-01-${String(t + 1).padStart(2, "0")}`, value[i].toFixed(3)].join());
  return ["longitude,latitude,date,value", ...lines, ""].join("\n");
}

const saved = async (page, name) => String(await downloaded(page, () => press(page, name)));
const tick = (page, name = "stretched") => page.locator(".model").getByRole("checkbox", { name, exact: true });

test("a tick on “stretched” fits an anisotropy, which lasts wherever the fit goes", (t) =>
  site.visit("#fit", async (page) => {
    const view = await openAnalysis(page);
    await loadTable(page, await stretchedTable());
    const shown = await fitModel(page);
    const name = "L-Matérn (stretched)";
    let words, file;

    await t.test("the ratio and the direction are found, told and drawn", async () => {
      await tick(page).check();
      await fitModel(page);
      await opened(page, "fit", name);
      words = await shown.locator('.stretch[data-status="clear"]').innerText();
      assert.match(words, /north-east/);
      const rows = await saved(page, "Estimates as CSV");
      const [ratio, , low, high] = rows.match(/ratio of axes",[^,]*,(.*)/)[1].split(",").map(Number);
      assert.ok(1 < low && low < truth.ratio && truth.ratio < high, `the ratio is ${low} to ${high}`);
      const bearing = Number(rows.match(/long axis",degrees,([^,]*)/)[1]);
      assert.ok(Math.abs(bearing - truth.bearing) < 8, `the bearing is ${bearing}`);

      const outline = (await numbersOf(figure(shown, "Shape of a pattern"))).filter(([series]) => series === "estimate");
      const radii = outline.map(([, x, y]) => Math.hypot(x, y));
      const [, east, north] = outline[radii.indexOf(Math.max(...radii))];
      assert.ok(Math.abs(Math.max(...radii) / Math.min(...radii) - ratio) < 1e-3);
      assert.ok(Math.abs((Math.atan(east / north) * 180) / Math.PI - bearing) < 0.1);
      const contours = figure(shown, "Fitted covariance");
      await contours.scrollIntoViewIfNeeded();
      await settled(contours);
      await contours.getByText("A dashed ellipse").waitFor();
      assert.deepEqual(await violations(page), []);
    });

    await t.test("a reload keeps the fit and its tick, and the report tells of it", async () => {
      await page.reload();
      await openAnalysis(page);
      assert.equal(await shown.locator(".stretch").innerText(), words);
      assert.ok(await tick(page).isChecked());
      file = await saved(page, "Fit file");
      const report = await saved(page, "Report");
      for (const part of [words, "Ellipses of equal correlation", "ratio of axes"]) assert.ok(report.includes(part), part);
    });

    await t.test("an entry of the matrix has a profile", async () => {
      const checks = await chapter(page, "check");
      await checks.getByLabel("Parameter to profile").selectOption({ label: "anisotropy, xy" });
      await press(checks, "Profile it");
      const [, low, high] = (await checks.getByText("The 95% likelihood interval for").innerText()).match(/from (\S+) to ([\d.]*\d)/);
      assert.ok(low < truth.anisotropy[0][1] && truth.anisotropy[0][1] < high, `the interval is ${low} to ${high}`);
    });

    await t.test("it beats the round fit, and stays stretched when it is held still", async () => {
      await press(await chapter(page, "fit"), "Fit it without drift");
      const fits = page.getByRole("table", { name: "Fits" });
      await fits.getByRole("button", { name: `${name}, no drift` }).waitFor();
      await fits.getByRole("row", { name: /^L-Matérn \(stretched\)[^,]* best / }).waitFor();
    });

    await t.test("its file opens, and the explorer takes its model", async () => {
      await chapter(page, "data");
      await pickFile(page, "Saved fit", "fit.json", file);
      await view.getByText("1 data set, 4 fits").waitFor();
      assert.equal(await shown.locator(".stretch").innerText(), words);
      await press(page, "Open in the explorer");
      await page.waitForURL(({ searchParams }) => searchParams.has("anisotropy"));
    });

    await t.test("each term of a sum has its own tick, but a station effect has none", async () => {
      await openAnalysis(page);
      await press(shown, "Add a term");
      assert.deepEqual([await tick(page, "Term 1 stretched").isChecked(), await tick(page, "Term 2 stretched").isChecked()], [true, false]);
      await tick(page, "Term 2 stretched").check();
      await shown.getByLabel("Family of term 2").selectOption("station");
      assert.equal(await tick(page, "Term 2 stretched").count(), 0);
      await fitModel(page);
      await opened(page, "fit", `${name} + Station effect`);
      assert.match(await shown.locator(".stretch").innerText(), /^Term 1\. .*north-east/);
    });

    await t.test("on a line there is nothing to stretch", async () => {
      await loadTable(page, "x,t,value\n0,0,1\n1,0,3\n0,1,2\n1,1,5\n", "line");
      await (await chapter(page, "fit")).getByRole("button", { name: "Fit L-Matérn", exact: true }).waitFor();
      assert.equal(await tick(page).count(), 0);
    });
  }, STILL));
