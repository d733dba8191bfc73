// The destinations and the topics: one at a time, each at its own address.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE } from "../../support/browser.js";
import { distUrl } from "../../support/dist.js";
import { LONG } from "../../support/long.js";
import { STILL, box, linked, press, section, type } from "../../support/page.js";
import { site, visit } from "./shared.js";

const shownIds = (page) => page.locator("main > section:visible").evaluateAll((all) => all.map(({ id }) => id));
const link = (page, list, name) => page.getByRole("navigation", { name: list }).getByRole("link", { name, exact: true });
const top = (page) => page.evaluate(() => Math.round(scrollY));

test("every released address lands on its own screen, with the masthead in sight", () =>
  site.visit(
    "#fit",
    async (page) => {
      await page.locator('#fit .fit[aria-busy="false"]').waitFor();
      assert.deepEqual(await shownIds(page), ["fit"]);
      assert.equal(await top(page), 0);
      assert.equal(await page.locator("#explore canvas").count(), 0, "the explorer waits until it is shown");
      const released = ["explore", "construction", "asymmetry", "slices", "tails", "compare", "varying", "paper", "validity", "share", "fit"];
      for (const [hash, id] of [...released.map((id) => [id, id]), ["nothing", "explore"], ["analyse", "fit"]]) {
        await page.goto(`${site.url}#${hash}`);
        await page.locator(`#${id}`).waitFor();
        assert.deepEqual([await shownIds(page), await top(page)], [[id], 0]);
        assert.equal(await page.locator(".masthead [aria-current]").innerText(), id === "fit" ? "Analyse" : "Explore");
      }
    },
    STILL,
  ));

test("the topics are reached by keyboard, and Explore leads back to the one that was left", () =>
  visit("", "explore", async (_view, page) => {
    await link(page, "Topics", "Slices").press("Enter");
    await page.getByRole("link", { name: "Next: Tails" }).press("Enter");
    assert.equal(await page.evaluate(() => document.activeElement.id), "tails");
    assert.match(await page.title(), /^How far it reaches/);
    await link(page, "Site", "Analyse").click();
    assert.deepEqual(await shownIds(page), ["fit"]);
    await link(page, "Site", "Explore").click();
    assert.deepEqual(await shownIds(page), ["tails"]);
  }));

test("on a phone a topic is a few screens long, and Back and a reload keep the reader's place", LONG, () =>
  site.visit(
    "",
    async (page) => {
      for (const id of ["construction", "asymmetry", "compare", "explore"]) {
        const view = await section(page, id);
        assert.ok(await page.evaluate(() => document.documentElement.scrollHeight < 4 * innerHeight), id);
        assert.ok((await box(page, "velocity east").count()) <= 1, `${id} has the sliders once`);
        assert.ok(await view.isVisible());
      }
      await type(page, "smoothness", 2);
      await linked(page, "smoothness", "2");
      await page.evaluate(() => scrollTo(0, 500));
      await page.goBack();
      await page.waitForFunction(() => document.querySelector('#explore [aria-label="smoothness, as a number"]').value === "1.5");
      assert.equal(await top(page), 500, "undoing a change does not scroll");

      await link(page, "Topics", "Ingredients").dispatchEvent("click");
      await press(page, "Many sizes");
      await page.getByText(/with range 0.598/).waitFor();
      await page.evaluate(() => scrollTo(0, 700));
      const place = await top(page);
      await page.getByRole("button", { name: "Open in the explorer" }).dispatchEvent("click");
      await page.locator("#explore").waitFor();
      await page.goBack();
      await page.locator("#construction").waitFor();
      assert.ok(place > 0);
      assert.equal(await top(page), place);
      // The browser holds what is on screen still while the view fills in, which may shift the page by a line.
      await page.reload();
      await page.waitForFunction((place) => document.querySelector("#construction .loaded") && Math.abs(scrollY - place) < 40, place);
    },
    { ...STILL, ...PHONE },
  ));

test("the single file remembers its theme, on each of its pages", () =>
  site.visit(
    `${distUrl("driftfield.html")}#share`,
    async (page) => {
      const turnsDark = () => page.waitForFunction(() => getComputedStyle(document.documentElement).backgroundColor === "rgb(20, 24, 29)");
      await page.locator("#share").waitFor();
      await press(page, "Dark theme");
      await page.reload();
      await turnsDark();
      await link(page, "Site", "Tutorial").click();
      await page.getByRole("heading", { name: /lopsided/, level: 1 }).waitFor();
      await turnsDark();
    },
    STILL,
  ));
