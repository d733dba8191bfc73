// The first press: from a table to its answer, and all that can be changed or taken from there.

import assert from "node:assert/strict";
import { mkdir, mkdtemp, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { analyseTable, answered, chapter, fitModel, holdableWorkers, loadTable, openAnalysis, opened, pickFile } from "../support/analysis.js";
import { commandFolder, output, stationTable, truth, violations } from "../support/analysis.js";
import { openSite, PHONE } from "../support/browser.js";
import { dist, root } from "../support/dist.js";
import { LONG } from "../support/long.js";
import { downloaded, figure, numbersOf, press, STILL } from "../support/page.js";

const site = await openSite();
const folder = await mkdtemp(join(tmpdir(), "driftfield-"));
after(() => site.close().finally(() => rm(folder, { recursive: true })));

/** Station 3 reads 240 on 6 January. */
const table = (await stationTable(40)).replace(/^("Station 3".*2024-01-06,\d+),.*$/m, "$1,240").replace(",value\n", ",ozone\n");
const stem = "Tom's stations";

// The folder has the table and the package, as a visitor's would.
await writeFile(join(folder, `${stem}.csv`), table);
const commands = await commandFolder();
await mkdir(join(folder, "node_modules/driftfield"), { recursive: true });
await symlink(join(root, "package.json"), join(folder, "node_modules/driftfield/package.json"));
await symlink(dist, join(folder, "node_modules/driftfield/dist"), "junction");

const text = async (locator) => (await locator.innerText()).replace(/\s+/g, " ");
const speedIn = (words) => Number(words.match(/([\d.]+)\skm\/day toward the east/)[1]);

/** Waits until a change has been analysed, and returns the verdict. */
async function revised(page, change) {
  await change();
  await page.locator(".result.running").waitFor();
  await page.locator(".result:not(.running)").waitFor({ timeout: 120_000 });
  return answered(page);
}

/** Runs the command and the script that a chapter shows, and checks that each finds its drift. */
async function assertRepeats(shown) {
  const [command, script] = await shown.locator(".repeat pre").allTextContents();
  const options = { cwd: folder, env: { ...process.env, PATH: commands + delimiter + process.env.PATH } };
  await writeFile(join(folder, "repeat.mjs"), script);
  const [json, printed] = await Promise.all([output("sh", ["-c", `${command} --json --quiet`], options), output(process.execPath, ["repeat.mjs"], options)]);
  const headline = await text(shown.locator(".headline"));
  assert.equal(JSON.parse(json).drift.headline, headline, command);
  assert.equal(speedIn(printed), speedIn(headline), script);
}

test("one press takes a table with a wild reading to its drift", (t) =>
  site.visit("#fit", async (page) => {
    const view = await openAnalysis(page);
    const shown = page.locator(".answer-chapter");
    await pickFile(page, "Table of observations", `${stem}.csv`, table);
    await view.getByLabel("Unit of the value").fill("ppb");
    await view.getByLabel("Unit of the value").press("Enter");
    await view.getByText(/to 240 ppb/).waitFor();
    await press(view, "Analyse this table");
    const verdict = await answered(page);

    await t.test("the answer has the truth in its interval, names the reading, and is not amber", async () => {
      const [, low, high] = (await text(verdict)).match(/km\/day toward the east 95% interval: (\S+) to (\S+) km\/day/).map(Number);
      assert.ok(low < truth.speed && truth.speed < high, `the interval is ${low} to ${high}`);
      assert.match(await text(shown), /240 at Station 3 \(6 January 2024\)/);
      assert.equal(await shown.locator(".notice.warning").count(), 0);
      await opened(page, "data set", `${stem}, ozone: `);
      await press(shown, "Show why");
      await shown.locator(".reason").first().waitFor();
      await shown.locator(".map-place canvas").first().waitFor();
      await shown.locator(".forecast canvas").first().waitFor();
      assert.deepEqual(await violations(page), []);
    });

    await t.test("a choice can be changed, and one press takes it back", async () => {
      const before = await text(verdict.locator(".headline"));
      await revised(page, () => shown.locator('[data-key="outliers"]').selectOption("keep"));
      await verdict.locator('.warning [data-code="outlier"]').waitFor();
      await revised(page, () => press(verdict, "Fit without it"));
      assert.equal(await text(verdict.locator(".headline")), before);
      await view.getByText("3 data sets, 2 fits").waitFor();
    });

    await t.test("a hold-out date reaches the fit", async () => {
      await shown.getByLabel("Hold out after").fill("2024-01-30");
      await revised(page, () => press(shown, "Apply"));
      await opened(page, "data set", "held out after");
      await (await chapter(page, "fit")).getByText(`${30 * 8 - 1} observations`).waitFor();
      await page.goBack();
    });

    await t.test("the command and the script repeat it", async () => {
      await shown.getByText("Repeat it on the command line").waitFor();
      await assertRepeats(shown);
    });

    await t.test("its checks survive a switch and a reload, and the report holds them", async () => {
      const checks = await chapter(page, "check");
      await press(checks, "Profile it");
      const interval = await checks.getByText("The 95% likelihood interval for").innerText();
      await press(checks, "Cross-validate");
      await checks.locator(".forecast table").first().waitFor();
      const menu = page.getByLabel("Open data set", { exact: true });
      const id = await menu.inputValue();
      await menu.selectOption({ index: 0 });
      await checks.getByText("This step needs a fitted model.").waitFor();
      await menu.selectOption(id);
      await checks.getByText(interval).waitFor();
      await page.reload();
      await checks.getByText(interval).waitFor();
      await checks.locator(".forecast table").first().waitFor();
      await chapter(page, "answer");
      const report = String(await downloaded(page, () => press(page, "Download the report")));
      for (const part of [interval, "The choices made", "The models that were tried", "RMSE", "driftfield analyse", "95% interval: "]) assert.ok(report.includes(part), part);
    });

    await t.test("a fit by hand names the wild reading, and one press fits without it", async () => {
      await page.getByLabel("Open data set", { exact: true }).selectOption({ index: 0 });
      await view.getByText("One press screens the data").waitFor();
      await (await chapter(page, "fit")).getByText("Method, mean and fixed parameters").click();
      await page.getByLabel("How to treat smoothness").selectOption("fixed");
      await page.getByLabel("smoothness", { exact: true }).fill("1.5");
      await page.getByLabel("Mean", { exact: true }).selectOption("covariates");
      await page.getByLabel("elevation").check();
      const fitted = await fitModel(page);
      await fitted.locator(".warning", { hasText: "240 at Station 3 (6 January 2024)" }).getByRole("button", { name: "Fit without it" }).click();
      await fitted.getByText("319 observations").waitFor();
      assert.ok(Math.abs(speedIn(await text(fitted.locator(".headline"))) - truth.speed) < 10);
      assert.equal(await fitted.locator('[data-code="outlier"]').count(), 0);
      await assertRepeats(fitted);
    });

    await t.test("a cascade shows its sizes", async () => {
      // A cascade's drift is the mean of velocities that grow with size.
      await loadTable(page, await stationTable(40, [], { slope: 0 }), "complete");
      const fitted = await chapter(page, "fit");
      await fitted.getByLabel("Method", { exact: true }).selectOption("window");
      await fitted.getByLabel("Lags", { exact: true }).fill("2");
      await fitted.getByLabel("Family of term 1").selectOption("l-cascade");
      await fitted.getByLabel("How to treat still size").selectOption("fixed");
      await fitted.getByLabel("still size", { exact: true }).fill("40");
      await fitModel(page);
      const curves = await numbersOf(figure(fitted, "Speed by size"));
      const [speeds, [drift]] = ["patterns of each size", "its drift"].map((name) => curves.flatMap(([series, , speed]) => (series === name ? speed : [])));
      assert.ok(Math.abs(drift - speedIn(await text(fitted.locator(".headline")))) < 0.06);
      assert.ok(speeds[0] < drift && drift < speeds.at(-1), `the drift ${drift} lies among the speeds ${speeds}`);
      await figure(fitted, "Lifetime by size").waitFor();
    });
  }, STILL));

test("on a phone, Cancel keeps the answer so far, and data that cannot answer say why", LONG, () =>
  site.visit("#fit", async (page) => {
    const view = await openAnalysis(page);
    await pickFile(page, "Table of observations", "slow.csv", await stationTable(60, [], { slope: 0 }));
    await page.evaluate(() => (window.holdAt = /"best":/));
    await press(view, "Analyse this table");
    await view.getByText("The answer so far").waitFor({ timeout: 120_000 });
    await press(view, "Cancel");
    const stopped = await text(await answered(page, "stopped"));
    await page.reload();
    assert.equal(await text(await answered(page, "stopped")), stopped);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);

    const buoy = Array.from({ length: 60 }, (_, i) => `0,0,${i},${(Math.sin(i / 3) + Math.sin(i * i)).toFixed(2)}`);
    const oneSite = await analyseTable(page, ["x,y,t,value", ...buoy].join("\n"), "buoy");
    assert.match(await text(oneSite), /cannot show a drift.*one (site|place)/i);
    await analyseTable(page, "x,t,value\n0,0,1\n1,0,1\n0,1,1\n1,1,1\n", "flat");
    await page.reload();
    assert.match(await text(await answered(page)), /cannot show a drift/);
  }, { ...STILL, ...PHONE, prepare: holdableWorkers }));
