import assert from "node:assert/strict";
import { after, test } from "node:test";
import { chapter, fitModel, loadTable, openAnalysis, stationTable, violations } from "../support/analysis.js";
import { openSite } from "../support/browser.js";
import { downloaded, figure, numbersOf, pixels, press, repainted, slider, STILL } from "../support/page.js";

const site = await openSite();
after(() => site.close());

const [markup, formula] = ['<img src=x onerror="window.ran=1">', "=HYPERLINK(1)"];
const table = await stationTable(16, [markup, formula]);

test("the forecast: maps that run past the data, a place's series, downloads and scores", () =>
  site.visit("", async (page) => {
    await openAnalysis(page);
    await loadTable(page, table);
    await fitModel(page);
    const shown = await chapter(page, "forecast");
    const [map, uncertainty, series] = ["Prediction", "Uncertainty", "One place through time"].map((title) => figure(shown, title));
    const [lede, time] = [shown.locator(".forecast .lede"), slider(shown, "Time of the maps")];
    const drawn = async () => {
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
    await press(shown, "Play");
    await repainted(map, before);
    await press(shown, "Pause");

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
    await press(shown, "One scenario");
    await map.getByText("One draw of the field").waitFor();
    assert.notEqual(await pixels(map), guess);

    await press(shown, "Cross-validate");
    await shown.getByRole("table", { name: "Each station from the others" }).getByRole("rowheader", { name: markup }).waitFor();
    await shown.getByText(/Forecasting 1 day ahead, the typical error is .* less than from simply taking the station's latest/).first().waitFor();
    const errors = (await numbersOf(figure(shown, "Error by horizon"))).filter(([, horizon]) => horizon === 1);
    assert.ok(errors[0][2] < errors[1][2], `the model should beat the baseline: ${errors}`);
    assert.deepEqual(await violations(page), []);
    assert.equal(await page.evaluate(() => window.ran), undefined);
  }, STILL));
