import assert from "node:assert/strict";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { beforeWorkers, chapter, fitModel, loadTable, openAnalysis, opened, pickFile } from "../support/analysis.js";
import { commandFolder, output, stationTable, truth, violations } from "../support/analysis.js";
import { openSite, PHONE } from "../support/browser.js";
import { load } from "../support/dist.js";
import { LONG } from "../support/long.js";
import { downloaded, figure, numbersOf, press, settled, STILL } from "../support/page.js";

const site = await openSite();
const df = await load({ workers: 1 });
after(() => site.close().finally(df.close));

const markup = '<img src=x onerror="window.ran=1">';
const formula = "=HYPERLINK(1)";
const table = await stationTable(40, [markup, formula]);

const text = async (locator) => (await locator.innerText()).replace(/\s+/g, " ");
const asNumber = (shown) => Number(shown.replaceAll(",", "").replace("−", "-"));
const logLikelihood = async (page) => asNumber(await page.locator(".scores dd").first().innerText());
const saved = async (page, name) => String(await downloaded(page, () => press(page, name)));
const row = (page, name) => page.getByRole("table", { name: "Estimates" }).getByRole("row", { name });
const choose = (page, label, option) => page.getByLabel(label, { exact: true }).selectOption({ label: option });
const alert = (page, words) => page.getByRole("alert").filter({ hasText: words }).waitFor();

test("the paper's own analysis is one press, a reload keeps it, and the next step finds the drift", LONG, () =>
  site.visit("#fit", async (page) => {
    await press(await openAnalysis(page), "The paper’s own analysis");
    await page.locator(".model .task", { hasText: "Fitting L-Matérn:" }).waitFor();
    await page.getByText("A lesson.").waitFor();
    await press(page, "Cancel");
    await page.getByText("Cancelled. Nothing was lost.").waitFor();

    const shown = await fitModel(page);
    assert.equal(await text(shown.locator(".headline")), "This model finds no drift");
    assert.match(await text(shown), /72,314 observations/);
    const found = await logLikelihood(page);
    assert.ok(found > -12_535.5, `the best known with a mean of 0 is −12,535.0, and this is ${found}`);
    assert.match(await text(row(page, /^velocity.*, east/)), /degree\/day 0 The velocity is exactly 0/);
    assert.match(await text(shown.getByRole("table", { name: "The paper’s parameters" })), /λ₀.*λ₁.*λ₂.*θ₁.*τ²/);

    await page.reload();
    await openAnalysis(page);
    assert.equal(await logLikelihood(page), found);

    const checks = await chapter(page, "check");
    await press(checks, "Compute the exact likelihood");
    await checks.locator(".check-panel progress[value]").first().waitFor();
    await press(checks.locator(".check-panel").first(), "Cancel");
    await checks.getByText("Cancelled. Nothing was lost.").waitFor();

    await press(await chapter(page, "fit"), "Fit two terms and a station effect");
    await opened(page, "fit", "L-Matérn + L-Matérn + Station effect");
    await opened(page, "data set", "Irish wind anomalies");
    assert.match(await text(shown.locator(".headline")), /^The field drifts 2[3-7]\d km\/day toward the east$/);
    const contours = figure(shown, "Fitted covariance");
    await contours.scrollIntoViewIfNeeded();
    await settled(contours);
    const map = await numbersOf(contours);
    const [west, east] = [-1, 1].map((side) => map.reduce((sum, [hx, , value]) => sum + (side * hx > 0 ? value : 0), 0));
    assert.ok(east > 1.2 * west, `a day later the covariance sums to ${east} in the east and ${west} in the west`);
    assert.match(await saved(page, "Report"), /square root.*like the plain noise.*arXiv.*Haslett/s);
  }, STILL));

test("a visitor's own table, with markup and a formula for names, from the file to the report", (t) =>
  site.visit("#fit", async (page) => {
    const view = await openAnalysis(page);
    await loadTable(page, table, markup);
    const data = await df.read({ bytes: Buffer.from(table) });
    const shown = await chapter(page, "fit");
    let fit;

    await t.test("a value out of its domain is refused by name, and the choices stay", async () => {
      await shown.getByText("Method, mean and fixed parameters").click();
      await choose(shown, "Mean", "Estimate with covariates");
      await press(shown, "Fit L-Matérn");
      await alert(page, "No covariate is ticked");
      await shown.getByLabel("elevation").check();
      await choose(shown, "How to treat smoothness", "Fix at");
      for (const [typed, words] of [["rough", /smoothness must be a number.*“rough”/], ["-1", /smoothness.*-1/]]) {
        await shown.getByLabel("smoothness", { exact: true }).fill(typed);
        await press(shown, "Fit L-Matérn");
        await alert(page, words);
      }
      await shown.getByLabel("smoothness", { exact: true }).fill("1.5");
    });

    await t.test("the fit finds the drift and the covariate's slope, and its files hold the same numbers", async () => {
      await fitModel(page);
      const speed = Number((await text(shown.locator(".headline"))).match(/drifts (\S+) km\/day toward the east/)[1]);
      assert.ok(Math.abs(speed - truth.speed) < 10, `the speed is ${speed}`);
      assert.match(await text(row(page, /^smoothness/)), /1\.5 Fixed/);
      const slope = (await saved(page, "Estimates as CSV")).match(/slope on elevation,[^,]*,(.*)/)[1].split(",").map(Number);
      assert.ok(slope[2] < truth.slope && truth.slope < slope[3] && slope[1] < 1e-3, `the slope is ${slope}`);

      const model = JSON.parse(await saved(page, "Model as JSON"));
      fit = await df.logLikelihood({ data, model, mean: { covariates: ["elevation"] }, method: { kind: "exact" } });
      assert.ok(Math.abs(fit.logLikelihood - (await logLikelihood(page))) <= 0.05);
      assert.deepEqual(await violations(page), []);
    });

    await t.test("the profile peaks at the estimate, and the approximations reach the exact value", async () => {
      const checks = await chapter(page, "check");
      await press(checks, "Plot the approximations");
      await checks.getByText("The exact log-likelihood of all 320 observations").waitFor();
      const curve = await numbersOf(figure(checks, "Log-likelihood at the estimates"));
      assert.ok(Math.abs(curve.find(([series]) => series === "exact")[2] - fit.logLikelihood) < 1e-6);
      await press(checks, "Profile it");
      const [, low, high] = (await text(checks.getByText("The 95% likelihood interval for"))).match(/from (\S+) to (\S+) km\/day/);
      assert.ok(low < truth.speed && truth.speed < high, `the interval is ${low} to ${high}`);
      const profile = (await numbersOf(figure(checks, "Profile likelihood"))).filter(([series]) => series === "profile");
      assert.ok(Math.abs(Math.max(...profile.map((point) => point[2]))) < 0.01);
    });

    await t.test("the report stands alone, and names stay text in it", async () => {
      const report = await page.context().newPage();
      await report.setContent(await saved(page, "Download the report"));
      assert.match(await report.title(), /on <img src=x/);
      assert.equal(await report.locator("script, link, [onerror], img:not([src^='data:'])").count(), 0);
      const pictures = await report.locator("img").evaluateAll((all) => Promise.all(all.map((one) => one.decode().then(() => one.alt))));
      for (const words of [markup, formula, "Contour map", "Confidence ellipses", "Profile log-likelihood", "Map of mean δ", "The prediction over the map"]) {
        assert.ok(pictures.some((alt) => alt.includes(words)), words);
      }
      assert.match(await text(report.locator("body")), /slope on elevation.*Does it move.*Residuals.*arXiv:2511\.07959/);
      await report.getByText(`Software: Driftfield ${df.version}.`, { exact: true }).waitFor();
      await report.close();
    });

    await t.test("the same model without drift does worse, side by side", async () => {
      await press(await chapter(page, "fit"), "Fit it without drift");
      const fits = page.getByRole("table", { name: "Fits" });
      await fits.waitFor();
      assert.match(await text(fits), /mean on elevation best .* toward the east.* no drift.* held at zero/);
      assert.doesNotMatch(await fits.locator("[aria-current]").innerText(), /no drift/, "the loser is not left open");
      await page.getByText(/mean on elevation is best by AIC/).waitFor();
    });

    await t.test("names stay text in the page and in spreadsheets", async () => {
      await view.getByText("Saved in this browser").click();
      await view.getByRole("button", { name: /^Rename .*no drift/ }).click();
      await view.getByRole("textbox", { name: /^New name/ }).fill(formula);
      await page.keyboard.press("Enter");
      await page.getByText(`ahead of ${formula}.`).waitFor();
      assert.match(await saved(page, "Download the table as CSV"), /,'=HYPERLINK\(1\),/);
      await page.emulateMedia({ colorScheme: "dark" });
      assert.deepEqual(await violations(page), []);
      const sites = await numbersOf(figure(await chapter(page, "data"), "Sites"));
      assert.equal(sites[1][0], `'${formula}`);
      assert.deepEqual([await view.locator("img").count(), await page.evaluate(() => window.ran)], [0, undefined]);
    });

    await t.test("bad files are refused with their cause, and lose nothing", async () => {
      await pickFile(page, "Table of observations", "empty.csv", "");
      await alert(page, /empty/);
      await pickFile(page, "Table of observations", "typo.csv", table.replace(/,[\d.]+\n$/, ",12x\n"));
      await alert(page, /(?=.*\b321\b)(?=.*value)(?=.*12x)/s);
      await pickFile(page, "Table of observations", "timeless.csv", "x,y,value\n1,2,3\n4,5,6\n");
      await view.locator(".notice", { hasText: /\btime/ }).first().waitFor();
      await press(view, "Discard");
      await pickFile(page, "Saved fit", "other.json", "{}");
      await alert(page, "this is not a saved fit");
      await view.getByText("1 data set, 2 fits").waitFor();
    });

    await t.test("a fit from the command line joins its data, and is shown without it too", async () => {
      const folder = await mkdtemp(join(tmpdir(), "driftfield-"));
      const [input, kept] = ["table.csv", "fit.json"].map((name) => join(folder, name));
      await writeFile(input, table);
      await output(join(await commandFolder(), "driftfield"), ["fit", input, "--model", "l-gauss", "--save", kept, "--quiet"]);
      const file = await readFile(kept, "utf8");
      await rm(folder, { recursive: true });
      await pickFile(page, "Saved fit", "fit.json", file);
      await view.getByText("1 data set, 3 fits").waitFor();
      await opened(page, "fit", "l-gauss");
      await opened(page, "data set", markup);
      assert.ok(Math.abs((await logLikelihood(page)) - JSON.parse(file).fit.logLikelihood) <= 0.05);

      await press(view, `Delete ${markup}`);
      await press(view.getByRole("group", { name: /and its 3 fits for good/ }), "Delete");
      await view.getByText("nothing yet").waitFor();
      await pickFile(page, "Saved fit", "fit.json", file);
      await view.getByText("This fit is here without its observations").waitFor();
      assert.match(await text(row(page, /^range/)), /km/);
    });
  }, STILL));

test("a sample of the explorer's field is fitted beside its truth", () =>
  site.visit("?d=1&family=l-gauss&velocity=0.7&nugget=0.05", async (page) => {
    await press(page, "Sample this field");
    await opened(page, "data set", "Sample of L-Gauss");
    await fitModel(page);
    const [known, estimate] = (await row(page, /^velocity/).getByRole("cell").allInnerTexts()).map(parseFloat);
    assert.equal(known, 0.7);
    assert.ok(Math.abs(estimate - known) < 0.2, `the estimate is ${estimate}`);
    await press(page, "Open in the explorer");
    await page.waitForURL(({ searchParams }) => Math.abs(searchParams.get("velocity") - estimate) < 0.001);
  }, STILL));

/** Takes IndexedDB away, and ends any worker that is asked for REML. */
function frailWorker() {
  Object.defineProperty(self, "indexedDB", { value: undefined });
  addEventListener("message", ({ data }) => {
    if (data.message?.json.includes('"reml":true')) throw new RangeError("out of memory");
  });
}

test("on a phone without IndexedDB the page says so, works from memory, and outlives a worker", () =>
  site.visit("#fit", async (page) => {
    const view = await openAnalysis(page);
    await view.getByText(/no storage.*kept only until this page closes/).waitFor();
    await loadTable(page, table);
    const shown = await chapter(page, "fit");
    await shown.getByText("Method, mean and fixed parameters").tap();
    await shown.getByLabel("Restricted likelihood").check();
    await press(shown, "Fit L-Matérn");
    await alert(page, /a worker stopped.*fewer observations/);
    await shown.getByLabel("Restricted likelihood").uncheck();
    await fitModel(page);
    await view.getByText("Kept for this visit 1 data set, 1 fit").waitFor();
    for (const id of ["fit", "compare"]) {
      await chapter(page, id);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
    }
  }, { ...STILL, ...PHONE, prepare: (context) => beforeWorkers(context, frailWorker) }));
