import assert from "node:assert/strict";
import { after, test } from "node:test";
import { loadTable, openAnalysis, stationTable } from "../support/analysis.js";
import { openSite } from "../support/browser.js";
import { press, STILL } from "../support/page.js";

const site = await openSite();
after(() => site.close());

const table = await stationTable(4);
const openLibrary = (page) => page.locator(".library").evaluate((details) => (details.open = true));

for (const granted of [true, false]) {
  test(`the page asks for persistent storage when it first saves, and ${granted ? "is silent if it gets it" : "says so if it is refused"}`, () => {
    const answer = (context) =>
      context.addInitScript((granted) => {
        Object.assign(navigator.storage ?? {}, { persist: async () => (window.asked = (window.asked ?? 0) + 1) && granted });
      }, granted);
    return site.visit("#fit", async (page) => {
      const view = await openAnalysis(page);
      assert.equal(await page.evaluate(() => window.asked), undefined);
      await loadTable(page, table);
      await openLibrary(page);
      assert.equal(await page.evaluate(() => window.asked), 1);
      assert.equal(await view.getByText("This browser may clear saved work").isVisible(), !granted);
    }, { ...STILL, prepare: answer });
  });
}

test("what one tab deleted and another saved again is no longer called unsaved in a third", () =>
  site.visit("#fit", async (page) => {
    const view = await openAnalysis(page);
    await loadTable(page, table);
    const views = [];
    for (const tab of [await page.context().newPage(), await page.context().newPage()]) {
      await tab.goto(`${site.url}#fit`);
      views.push(await openAnalysis(tab));
      await openLibrary(tab);
    }
    const [deleting, saving] = views;
    await deleting.getByRole("button", { name: /^Delete table/ }).click();
    await press(deleting.getByRole("group", { name: /for good/ }), "Delete");
    await view.getByText(/Not saved/).waitFor();
    await press(saving, "Try to save again");
    await view.getByText(/Not saved, and kept/).waitFor({ state: "detached" });
  }, STILL));
