import assert from "node:assert/strict";
import { after, test } from "node:test";
import { openSite } from "../support/browser.js";
import { STILL, press, settled, type, violations } from "../support/page.js";

const site = await openSite();
const { page, problems } = await site.open("tutorial/", STILL);
after(() => site.close());

async function reach(selector) {
  const figure = page.locator(selector);
  await figure.evaluate((element) => (element.scrollIntoView({ block: "center" }), element.ready));
  return figure;
}

const says = (name, text) => page.locator(`[data-number="${name}"]`, { hasText: text }).waitFor();

test("the numbers in the prose follow the figures", async () => {
  // L-Matérn of smoothness 3/2 in closed form, at range 0.6, spread 0.4 and a lag of 1.
  const matern = (offset, x = Math.abs(offset) / Math.sqrt(1.4) / 0.6) => (((1 + x) * Math.exp(-x)) / Math.sqrt(1.4)).toFixed(2);
  const line = await reach("#line");
  await Promise.all([says("east", matern(1)), says("west", matern(1))]);
  assert.equal(await line.locator(".handle").count(), 1, "the spread has no control here, and so no grip");
  await type(line, "velocity", "1");
  await Promise.all([says("east", matern(0)), says("west", matern(2))]);

  await type(await reach("#gusts"), "time lag", "2");
  await says("gusty-peak", (1 / (1 + 4 * 0.6)).toFixed(2));
});

test("following the drift, and grouping, each lose less of the likelihood", async () => {
  for (const [control, better] of [["measure", "Along the drift"], ["grouping", "In groups"]]) {
    const figure = await reach(`[view="neighbours"][controls*="${control}"]`);
    const loss = figure.locator(".tally dd").last();
    const before = await loss.innerText();
    await figure.getByRole("button", { name: better }).click();
    await loss.filter({ hasNotText: new RegExp(`^${before}$`) }).waitFor();
    assert.ok(Number(await loss.innerText()) < Number(before));
  }
});

test("a figure of neighbours shares what the reader chose", async () => {
  const figure = await reach('[view="neighbours"][controls*="grouping"]');
  await type(figure, "Neighbours", "5");
  await figure.getByText(/^One matrix of/).first().waitFor();
  await press(figure, "Share");
  const link = await figure.getByRole("textbox", { name: "Link", exact: true }).inputValue();
  await press(figure, "Close");
  await settled(figure);
  const tally = await figure.locator(".tally").innerText();
  await site.visit(link, async (other) => assert.equal(await other.locator(".tally:not(:empty)").innerText(), tally));
});

test("the Irish wind points east, and Dublin follows every other station", async () => {
  const figure = await reach('[panel="asymmetry"]');
  await figure.getByText(/not symmetric.*toward the east/).waitFor();
  await figure.getByRole("img", { name: /δ against longitude, from Valentia.*: −0\.0/ }).waitFor();
  await figure.getByLabel("Station", { exact: true }).selectOption({ label: "Dublin" });
  await figure.getByRole("img", { name: /from Dublin\. At lag 1 day it is farthest from 0 at \w+: 0\.0/ }).waitFor();
});

test("the closing fit finds the eastward drift, and the prose quotes it", async () => {
  await (await reach("#irish-fit")).locator(".start").click();
  const drift = page.locator('[data-number="drift"]');
  await drift.filter({ hasText: "km/day toward the east" }).waitFor({ timeout: 120_000 });
  const speed = parseFloat(await drift.innerText());
  assert.ok(speed > 200 && speed < 300, `${speed} km/day`);
});

test("the share of the map that is wet is the normal tail above the level", async () => {
  const figure = await reach("#showers");
  await figure.evaluate((element) => new Promise((done) => (element.addEventListener("change", done), element.setAttribute("range", "0.1"))));
  for (const [level, share] of [[0, 50], [1, 16]]) {
    await type(figure, "level", String(level));
    const map = figure.getByRole("img", { name: `above the level ${level}. They` });
    const wet = Number(/cover (\d+)%/.exec(await map.getAttribute("aria-label"))[1]);
    assert.ok(Math.abs(wet - share) <= 5, `${wet}% is wet above ${level}`);
  }
});

test("every figure starts without complaint, every number is filled in, and axe is content in both themes", async () => {
  for (let i = 0; i < (await page.locator("drift-field").count()); i++) await reach(`drift-field >> nth=${i}`);
  await page.waitForFunction(() => [...document.querySelectorAll("[data-number]")].every((number) => number.textContent !== "…"));
  assert.deepEqual(await page.locator(".notice.error, .problem:not(:empty)").allInnerTexts(), []);
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    assert.deepEqual(await violations(page), []);
  }
  assert.deepEqual(problems, []);
});
