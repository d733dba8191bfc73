import assert from "node:assert/strict";
import { after, test } from "node:test";
import { chapter, fitModel, holdableWorkers, openAnalysis, opened, stationTable } from "../support/analysis.js";
import { openSite } from "../support/browser.js";
import { LONG } from "../support/long.js";
import { press, STILL } from "../support/page.js";

const site = await openSite();
after(() => site.close());

test("a pasted table: a cancelled search keeps its fits, a whole one finds a drifting model, and no fit is saved twice", LONG, () =>
  site.visit("#fit", async (page) => {
    const view = await openAnalysis(page);
    await press(view, "Paste a table");
    await view.getByLabel("Rows from a spreadsheet").fill((await stationTable(16, [], { slope: 0, spread: 0.01 })).replaceAll(",", "\t"));
    await press(view, "Read this table");
    await press(view, "Open it without analysing");
    await opened(page, "data set", "Pasted table");
    await fitModel(page);

    const shown = await chapter(page, "compare");
    await page.evaluate(() => (window.holdAt = /\([3-8] of 9\)/));
    await press(shown, "Find the best model");
    await shown.getByText(/\([3-8] of 9\)/).waitFor();
    await press(shown, "Cancel");
    await shown.getByText(/was cancelled, and kept the [2-8] candidates/).waitFor();
    await shown.getByRole("row", { name: /^Gneiting/ }).waitFor();

    await press(shown, "Find the best model");
    await shown.getByText("The search fitted 9 candidates.").waitFor({ timeout: 180_000 });
    await shown.getByText(/is best by AIC.*drifts.*toward the east/).waitFor();
    await view.getByText("1 data set, 9 fits").waitFor();
    const rows = await shown.getByRole("table", { name: "Fits" }).getByRole("row").allInnerTexts();
    assert.match(rows[2], /km\/day toward the east/);
    assert.match(rows.find((row) => row.startsWith("Gneiting")), /none in the model/);

    await shown.getByText("The paper’s Irish tables").click();
    await shown.getByRole("row", { name: /L-CH 150 −11,419/ }).waitFor();
    await press(shown, "Fit L-Gauss, 50 neighbours");
    await shown.getByText("Fitting L-Gauss, 50 neighbours:").waitFor();
    await press(shown, "Cancel");
    await shown.getByText("Cancelled. Nothing was lost.").waitFor();
    await opened(page, "data set", "Pasted table");
  }, { ...STILL, prepare: holdableWorkers }));
