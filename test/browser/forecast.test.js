import assert from "node:assert/strict";
import { after, test } from "node:test";
import { chapter, fitModel, loadTable, openAnalysis, opened, recordsOf, stationTable, violations } from "../support/analysis.js";
import { openSite } from "../support/browser.js";
import { load } from "../support/dist.js";
import { LONG } from "../support/long.js";
import { downloaded, figure, numbersOf, pixels, press, repainted, slider, STILL } from "../support/page.js";

const site = await openSite();
after(() => site.close());

const [markup, formula] = ['<img src=x onerror="window.ran=1">', "=HYPERLINK(1)"];
const table = await stationTable(16, [markup, formula]);

test("the forecast: maps that run past the data, a place's series, downloads and scores", () =>
  site.visit("#fit", async (page) => {
    await openAnalysis(page);
    await loadTable(page, table);
    await fitModel(page);
    const shown = await chapter(page, "answer");
    const [map, uncertainty, series] = ["Prediction", "Uncertainty", "One place through time"].map((title) => figure(shown, title));
    const [lede, time] = [shown.locator(".forecast .lede").first(), slider(shown, "Time of the maps")];
    const drawn = async () => {
      await map.scrollIntoViewIfNeeded();
      await shown.locator('.maps figure[aria-busy="false"]').first().waitFor();
      await shown.locator(".toolbar .task").waitFor({ state: "hidden" });
    };
    await drawn();

    // With reduced motion the film waits one step ahead. The standard deviation grows as the data falls behind.
    assert.match(await time.getAttribute("aria-valuetext"), /^1 .*ahead/);
    const averageDeviation = async (key) => {
      await time.press(key);
      const rows = await numbersOf(uncertainty);
      return rows.reduce((sum, row) => sum + row.at(-1), 0) / rows.length;
    };
    assert.ok((await averageDeviation("Home")) < 0.9 * (await averageDeviation("End")));
    const before = await pixels(map);
    await press(shown.locator(".maps .player").first(), "Play");
    await repainted(map, before);
    await press(shown.locator(".forecast"), "Pause");

    await shown.getByLabel("Place", { exact: true }).selectOption({ label: markup });
    await lede.filter({ hasText: markup }).waitFor();
    const rows = (await numbersOf(series)).map((row) => row.slice(-4));
    assert.ok(rows.length > 0 && rows.every(([mean, , lower, upper]) => lower < mean && mean < upper));

    const csv = String(await downloaded(page, () => press(shown, "Download the stations’ forecasts"))).split("\n");
    assert.ok(csv.some((line) => line.startsWith(`'${formula},`)));
    const tomorrow = Number(csv.find((line) => line.includes("<img")).split(",").at(-4));
    assert.ok(Math.abs(tomorrow - rows.at(-13)[0]) < 1e-9, "the download and the series agree one step ahead");

    await map.locator("canvas").click({ position: { x: 70, y: 20 } });
    const clicked = await lede.filter({ hasText: /at \(/ }).innerText();
    for (const key of ["Escape", "ArrowUp", "Shift+ArrowRight", "Enter"]) await map.locator("canvas").press(key);
    await lede.filter({ hasNotText: clicked }).waitFor();

    const guess = await pixels(map);
    await press(shown, "Scenarios");
    await map.getByText("One of 12 draws of the field").waitFor();
    assert.notEqual(await pixels(map), guess);

    const first = await pixels(map);
    await slider(shown, "Scenario").press("ArrowRight");
    await repainted(map, first);

    // A reading is as likely to be above its mean as below, and the mean of a total is the total of the means.
    await shown.getByLabel("Place", { exact: true }).selectOption({ label: markup });
    await press(shown, "Chance");
    await shown.getByLabel("Threshold").fill(String(tomorrow));
    await shown.getByLabel("Threshold").press("Enter");
    await lede.filter({ hasText: /The chance of more than [\d.]+ is 50%/ }).waitFor();
    await figure(shown, "Chance").getByText("in per cent").waitFor();
    await shown.getByText("Add up a period").click();
    await shown.getByLabel("From", { exact: true }).fill("2024-01-21");
    await press(shown, "Add it up");
    await shown.getByText(/The period must run forward/).waitFor();
    await shown.getByLabel("From", { exact: true }).fill("2024-01-19");
    await press(shown, "Add it up");
    const total = Number((await shown.getByText(/The total over 2 time steps/).innerText()).match(/expected to be ([\d.]*\d)/)[1]);
    const means = await numbersOf(figure(shown, "Mean over the box"));
    assert.deepEqual(means.map(([, date]) => date.slice(0, 10)), ["2024-01-19", "2024-01-20"]);
    assert.ok(Math.abs(means[0][2] + means[1][2] - total) < 0.051, `${means} against ${total}`);

    assert.deepEqual(await violations(page), []);

    const checks = await chapter(page, "check");
    await press(checks, "Cross-validate");
    await checks.getByRole("table", { name: "Each station from the others" }).getByRole("rowheader", { name: markup }).waitFor();
    await checks.getByText(/Forecasting 1 day ahead, the typical error is .* less than from simply taking the station's latest/).first().waitFor();
    const errors = (await numbersOf(figure(checks, "Error by horizon"))).filter(([, horizon]) => horizon === 1);
    const bins = await numbersOf(figure(checks, "Reliability").last());
    const passed = table.trim().split("\n").filter((line) => Number(line.split(",").at(-1)) > tomorrow).length;
    assert.equal(Math.round(bins.reduce((sum, [, frequency, count]) => sum + frequency * count, 0)), passed, "the forecast's threshold is scored");
    await checks.getByRole("row", { name: /^Climatology/ }).first().waitFor();
    await figure(checks, "PIT histogram").first().waitFor();
    assert.ok(errors[0][2] < errors[1][2], `the model should beat the baseline: ${errors}`);
    assert.deepEqual(await violations(page), []);
    assert.equal(await page.evaluate(() => window.ran), undefined);
  }, STILL));

test("a heap of zeros is censored in one press, and the forecast then leads with the chance of rain", () =>
  site.visit("#fit", async (page) => {
    await openAnalysis(page);
    const level = await stationTable(14, [], { slope: 0 });
    await loadTable(page, level.replace(",value\n", ",rain (mm)\n").replace(/[\d.]+$/gm, (value) => (3 * Math.max(0, value - 20.2) ** 2).toFixed(2)));
    await press(await fitModel(page), "Censor the zeros and fit again");
    await opened(page, "data set", "censored");
    const shown = await chapter(page, "answer");
    await shown.getByText(/The chance of more than 0 mm is/).waitFor();
    await page.setViewportSize({ width: 390, height: 844 });
    const steps = shown.locator(".next-steps .table-scroll");
    assert.match(await steps.innerText(), /Over 0 mm[^]*\d%/);
    assert.ok(await steps.evaluate((one) => one.scrollWidth <= one.clientWidth), "the chances are in sight on a phone");
    await figure(shown, "The data in motion").getByText("Readings of rain (mm)").waitFor();
    const amounts = (await numbersOf(figure(shown, "The data in motion"))).map((row) => row.at(-1));
    assert.deepEqual(amounts, level.trim().split("\n").slice(-8).map((line) => Number((3 * Math.max(0, line.split(",").at(-1) - 20.2) ** 2).toFixed(2))));
  }, STILL));

const nextSteps = (shown, place) => shown.getByRole("table", { name: `The next steps at ${place}` });

test("a forecast of monthly data in degrees, under a hold-out date, keeps the visitor's terms and stays with its fit", LONG, async (t) => {
  // Each day of the drawn table becomes a month, from January 2020 to August 2021, far from the equator.
  const monthly = (await stationTable(20))
    .replace("elevation,value", "elevation,rain (mm)")
    .replace(/([^,]+),([^,]+),2024-01-(\d\d)/g, (_, east, north, day) =>
      [(2 * east - 8).toFixed(4), (52 + Number(north)).toFixed(4), new Date(Date.UTC(2020, day - 1, 1)).toISOString().slice(0, 10)].join(),
    );
  const [, longitude, latitude] = monthly.split("\n")[3].split(",");
  const df = await load({ workers: 1 });
  t.after(df.close);

  await site.visit("#fit", async (page) => {
    const view = await openAnalysis(page);
    await loadTable(page, monthly);
    await press(view, "Prepare the data");
    await view.getByLabel("Function").selectOption("sqrt");
    await view.getByLabel("Using the data up to").fill("2021-02-01");
    await view.getByText("Held out the 48 observations").waitFor();
    await press(view, "Use the prepared data");
    await view.getByRole("button", { name: "Change the recipe" }).waitFor();
    const saved = JSON.parse(await downloaded(page, async () => press(await fitModel(page), "Fit file")));

    await t.test("the fit has seen only the rows up to that date, and its file says how they were read", async () => {
      const table = await df.read({ bytes: Buffer.from(monthly), ...saved.data.reading });
      const data = await df.prepare({ data: table, transform: "sqrt", to: "2021-02-01" });
      const { logLikelihood } = await df.logLikelihood({ data, model: saved.fit.model, method: saved.fit.method });
      assert.deepEqual([saved.version, saved.fit.observations, saved.data.columns.value], [2, 14 * 8, "rain (mm)"]);
      assert.ok(Math.abs(logLikelihood - saved.fit.logLikelihood) < 1e-6);
    });

    let onScreen;
    await t.test("the next steps are months, and every download gives degrees, dates and the value's name", async () => {
      const shown = await chapter(page, "answer");
      await shown.getByLabel("Place", { exact: true }).selectOption({ label: "Station 3" });
      onScreen = await nextSteps(shown, "Station 3").innerText();
      const rows = onScreen.trim().split("\n").map((line) => line.split("\t"));
      assert.deepEqual(rows.map(([when]) => when).slice(1), ["September", "October", "November", "December"].map((month) => `1 ${month} 2021`));
      assert.equal(rows[0][1], "rain (mm)");
      assert.match(await shown.locator(".forecast .lede").innerText(), /1 month ahead/);

      await shown.locator(".toolbar .task").waitFor({ state: "hidden" });
      const [own, stations, maps] = [
        await recordsOf(shown, "Download this table"),
        await recordsOf(shown, "Download the stations’ forecasts"),
        await recordsOf(shown, "Download every map"),
      ];
      for (const table of [own, stations.filter(({ station }) => station === "Station 3")]) {
        assert.deepEqual([Number(table[1].longitude), Number(table[1].latitude), table[1].date], [Number(longitude), Number(latitude), "2021-10-01T00:00:00Z"]);
        assert.deepEqual(table.map((row) => Number(row["rain (mm): mean"]).toFixed(rows[1][1].split(".")[1].length)), rows.slice(1).map((row) => row[1]));
      }
      const { units } = saved.data;
      const corner = await df.locate({ units, x: [Number(maps[0]["east (km)"])], y: [Number(maps[0]["north (km)"])] });
      assert.ok(Math.hypot(corner.longitude[0] - maps[0].longitude, corner.latitude[0] - maps[0].latitude) < 1e-6);
      const [reading] = await numbersOf(figure(shown, "The data in motion"));
      assert.ok(monthly.includes(`,${reading[0].toFixed(4)},${reading[1].toFixed(4)},${reading[5].slice(0, 10)},`), String(reading));
    });

    await t.test("the scores are of the later rows in millimetres, and they and the place survive a switch and a reload", async () => {
      const checks = await chapter(page, "check");
      await press(checks, "Cross-validate");
      await checks.getByRole("table", { name: "Each station from the others" }).waitFor();
      const scores = await checks.locator(".validation").innerText();
      assert.match(scores, /Forecasting 1 month ahead, the typical error is \S+ mm[^]*48 readings scored, in mm[^]*after 1 February 2021/);

      const menu = page.getByLabel("Open fit", { exact: true });
      const first = await menu.inputValue();
      await fitModel(page);
      await (await chapter(page, "check")).getByRole("button", { name: "Cross-validate" }).waitFor();
      await menu.selectOption(first);
      for (const reload of [false, true]) {
        if (reload) await page.reload().then(() => openAnalysis(page));
        await (await chapter(page, "check")).getByRole("table", { name: "Each station from the others" }).waitFor();
        assert.equal(await checks.locator(".validation").innerText(), scores);
        assert.equal(await nextSteps(await chapter(page, "answer"), "Station 3").innerText(), onScreen);
      }
      await page.reload().then(() => openAnalysis(page));
      const report = String(await downloaded(page, async () => press(await chapter(page, "fit"), "Report")));
      assert.match(report, /The next steps at Station 3[^]*Cross-validation by station/);
    });
  }, STILL);
});
