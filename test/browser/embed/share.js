// The round trip of every view: what Share writes shows what was on the screen.

import assert from "node:assert/strict";
import { test } from "node:test";
import { LONG } from "../../support/long.js";
import { press, section, violations } from "../../support/page.js";
import { events, page as hostPage, withFigures } from "./figures.js";
import { drawn, host, settings, site, visit } from "./shared.js";

const MODEL = "family=l-ch&range=0.8&tail=2&velocity=-1,0.5&2.family=metric&2.variance=0.3&lag=1.5&seed=7&time=2&b.family=gneiting";
const OTHERS = "mix.step=heavy-tail&wind2.share=0.3&mix.time=1&vary.preset=front&vary.strength=0.5&vary.time=1&paper.figure=gl&valid.form=gneiting";

/** The views that the page does not have, or in which the reader makes choices first. */
const FIGURES = {
  contours: ['family="gneiting" lag="0.5" controls="range lag"'],
  field: ['d="1" velocity="-1" seed="3" time="2" theme="dark"'],
  neighbours: ['reading="50"', (shown) => press(shown, "In groups")],
  rain: ['level="1" time="2" range="0.6"'],
  analysis: ['to="1961-04-30"', (shown) => shown.locator('.verdict[data-state="complete"]').waitFor({ timeout: 120_000 })],
  diagnostic: [
    'to="1962-12-31"',
    async (shown) => {
      await shown.getByLabel("Station", { exact: true }).selectOption({ label: "Dublin" });
      await press(shown, "Lag 2");
      await shown.getByRole("img", { name: /from Dublin\. At lag 2/ }).waitFor();
    },
  ],
  fit: ['to="1962-12-31" terms="l-gauss"', (shown) => shown.locator(".start").click().then(() => shown.locator(".report.found").waitFor())],
  forecast: ['to="1962-12-31" terms="l-gauss" panel="series"'],
};

/** One view of each kind is always tried, and the rest in the long run. */
const optionsFor = (view) => (["explorer", "varying", "rain", "fit"].includes(view) ? {} : LONG);

/** What the visible plots say of themselves to a screen reader, which includes their numbers. */
const descriptionsIn = (place) => place.locator("figure:visible canvas[aria-label]").evaluateAll((all) => all.map((one) => one.ariaLabel).sort());

/** Waits until the plots have been drawn, and if `expected` is given, until they say that. */
async function plotsOf(place, expected) {
  const deadline = Date.now() + 30_000;
  for (;;) {
    // A figure is drawn only near the screen, so go to any that waits, as a reader would.
    const countBusy = () =>
      place.locator('figure:visible:not([aria-busy="false"])').evaluateAll((all) => {
        all[0]?.scrollIntoView({ block: "nearest" });
        return all.length;
      });
    const [before, busy, found] = [await descriptionsIn(place), await countBusy(), await descriptionsIn(place)];
    if (Date.now() > deadline || (expected ? String(found) === String(expected) : found.length > 0 && busy === 0 && String(before) === String(found))) return found;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
}

const written = (dialog, name) => dialog.getByRole("textbox", { name, exact: true }).inputValue();
const hiddenIn = (figure) => figure.locator(".body, .bench-controls").evaluateAll((all) => Math.max(...all.map((one) => one.scrollHeight - one.clientHeight)));

const { page: elsewhere, problems } = await site.open(host.page(""), { ...settings, viewport: { width: 760, height: 5000 } });

/** Shares a view, and checks the preview, the tag and the iframe against it. Returns the link. */
async function roundTrip(shown, share) {
  await shown.page().bringToFront();
  const expected = await plotsOf(shown);
  assert.ok(expected.length > 0);
  await press(share, "Share");
  const dialog = share.getByRole("dialog");
  const preview = dialog.frameLocator("iframe").locator("drift-field");
  assert.deepEqual(await plotsOf(preview, expected), expected);
  await preview.evaluate(() => document.fonts.ready.then(() => {}));
  for (let turn = 0; turn < 50 && (await hiddenIn(preview)) > 1; turn++) await new Promise((resolve) => setTimeout(resolve, 100));
  const [link, tag, iframe] = await Promise.all(["Link", "Tag", "Iframe"].map((name) => written(dialog, name)));
  await press(dialog, "Close");

  await elsewhere.goto(host.page(`<div style="width: 700px">${tag}${iframe}</div>`));
  const framed = elsewhere.frameLocator("iframe").locator("drift-field");
  for (const figure of [elsewhere.locator("drift-field"), framed]) {
    assert.deepEqual(await plotsOf(figure, expected), expected);
    assert.deepEqual(await figure.locator(".notice.error").allInnerTexts(), []);
  }
  assert.ok((await hiddenIn(framed)) <= 1, "the iframe is too short");
  assert.deepEqual(problems.splice(0), []);
  return { link, expected };
}

test("every view survives Share", async (t) => {
  const untested = new Set();
  await withFigures(['view=""'], async () => {
    const [{ detail }] = await events("error");
    for (const view of detail.message.split("the choices are ")[1].split(", ")) untested.add(view);
  });

  await visit(`?${MODEL}&${OTHERS}`, async (page) => {
    const places = await page.locator("[data-share]").evaluateAll((all) => all.map((one) => [one.dataset.share, one.closest("section").id]));
    for (const [view, id] of places.filter(([view]) => view !== "fit")) {
      untested.delete(view);
      await t.test(`${view}, from the page`, optionsFor(view), async () => {
        const { link, expected } = await roundTrip(await section(page, id), page.locator(`[data-share="${view}"]`));
        await elsewhere.goto(link);
        assert.deepEqual(await plotsOf(elsewhere.locator(`#${id} .place`), expected), expected);
      });
    }
  });

  for (const [view, [attributes, act]] of Object.entries(FIGURES)) {
    untested.delete(view);
    await t.test(`${view}, from a figure`, optionsFor(view), () =>
      withFigures([`view="${view}" ${attributes}`], async (shown) => {
        await act?.(shown);
        await roundTrip(shown, shown.locator(".foot"));
      }),
    );
  }
  assert.deepEqual([...untested], []);
});

test("the choice of controls, height and theme reaches the preview and the text, and axe passes", () =>
  visit("", async (page) => {
    await drawn(page);
    await press(page.locator('[data-share="explorer"]'), "Share");
    const dialog = page.getByRole("dialog");
    for (const name of ["range", "smoothness", "spread", "lag"]) await dialog.getByRole("checkbox", { name }).uncheck();
    await dialog.getByRole("checkbox", { name: "variance" }).check();
    await press(dialog, "Dark");
    const height = dialog.getByLabel("Height in pixels");
    await height.fill("5");
    await height.press("Enter");
    await dialog.getByText("from 100 to 10,000").waitFor();
    await height.fill("520");
    await height.press("Enter");
    assert.match(await written(dialog, "Tag"), /<drift-field view="explorer" controls="variance velocity" theme="dark" height="520">/);
    assert.match(await written(dialog, "Iframe"), /controls=variance%20velocity&amp;theme=dark".* height="520"/);

    const frame = dialog.frameLocator("iframe").locator('.drift-frame[data-theme="dark"]');
    await frame.getByRole("slider", { name: "variance" }).waitFor();
    assert.deepEqual([await frame.evaluate((one) => one.offsetHeight), await frame.getByRole("slider", { name: "range" }).count()], [520, 0]);
    await dialog.locator("iframe").evaluate((one) => one.remove());
    assert.deepEqual(await violations(page), []);
  }));

test("readings that have no address stay behind, and Share says so", () =>
  withFigures(['view="diagnostic" panel="map"'], async (shown) => {
    await shown.evaluate((element) => {
      element.data = { x: [0, 1, 0, 1, 0, 1], t: [0, 0, 1, 1, 2, 2], value: [1.25, 2, 3, 1, 2, 4] };
      return element.ready;
    });
    await hostPage.bringToFront();
    await press(shown, "Share");
    const dialog = shown.getByRole("dialog");
    await dialog.getByText("this view cannot be drawn without them").waitFor();
    assert.equal(await dialog.locator("iframe").count(), 0);
    assert.match(await written(dialog, "Tag"), /data="https:\/\/example.org\/your-table.csv" panel="map">/);

    const address = host.file("published.csv", "x,t,value\n0,0,1.25\n1,0,2\n0,1,3\n1,1,1\n0,2,2\n1,2,4\n", { "access-control-allow-origin": "*" });
    await dialog.getByLabel(/Address of your table/).fill(address);
    await dialog.getByLabel(/Address of your table/).press("Enter");
    const expected = await plotsOf(shown);
    assert.deepEqual(await plotsOf(dialog.frameLocator("iframe").locator("drift-field"), expected), expected);
  }));

test("Analyse shares its recipe and its fit, and of a visitor's own table only the fit until the table has an address", LONG, () =>
  visit("#fit", async (page) => {
    const share = page.locator('[data-share="fit"]');
    await press(share, "Share");
    await share.getByText("nothing to share yet").waitFor();

    await page.goto(`${site.url}?view=diagnostic&to=1962-12-31#fit`);
    const place = page.locator("#fit .place");
    await place.getByRole("img", { name: /from Valentia\. At lag/ }).waitFor();
    await place.getByLabel("Station", { exact: true }).first().selectOption({ label: "Birr" });
    const plot = (within) => within.getByRole("img", { name: /from Birr\. At lag/ });
    const seen = await plot(place).getAttribute("aria-label");
    await press(share, "Share");
    assert.equal(await plot(share.frameLocator("iframe")).getAttribute("aria-label"), seen);
    await press(share, "Close");

    const table = ["east;day;level", ...Array.from({ length: 200 }, (_, i) => `${i % 5};${Math.floor(i / 5)};${Math.sin(i * i).toFixed(3)}`)].join("\n");
    const address = host.file("levels.csv", table, { "access-control-allow-origin": "*" });
    await page.goto(`${site.url}?view=fit&data=${address}&x=east&y=&time=day&value=level#fit`);
    await place.locator(".model .start").click();
    const estimates = (within) => within.locator(".report.found .estimates table").first().innerText();
    const found = await estimates(place);
    await press(share, "Share");
    await share.getByText("only the result of the fit is shown").waitFor();
    assert.match(await written(share, "Tag"), /<drift-field view="fit" fit="data:[^"]*"><\/drift-field>$/);
    assert.equal(await estimates(share.frameLocator("iframe")), found);
  }));
