// <drift-field> on a page of another origin: attributes, properties, events and upkeep.

import assert from "node:assert/strict";
import { test } from "node:test";
import { box, exponential, figure, largest, numbersOf, press, settled, type, violations } from "../../support/page.js";
import { drawn, host, script, settings, site, visit } from "./shared.js";

const { page, problems } = await site.open(host.page(`${script}<div style="width: 700px"></div>`), {
  ...settings,
  viewport: { width: 800, height: 2400 },
  expectErrors: /404/,
});

/** Replaces the figures of the shared page, and runs a story once they are ready. `events` lists what they have said. */
async function withFigures(tags, story) {
  await page.evaluate(async (html) => {
    await customElements.whenDefined("drift-field");
    window.events = [];
    document.querySelector("div").innerHTML = html;
    const figures = [...document.querySelectorAll("drift-field")];
    for (const type of ["change", "error", "fit"]) {
      figures.forEach((one, i) => one.addEventListener(type, ({ detail }) => window.events.push({ i, type, detail })));
    }
    await Promise.all(figures.map((one) => one.ready));
  }, tags.map((attributes) => `<drift-field ${attributes}></drift-field>`).join(""));
  await story(...(await page.locator("drift-field").all()));
  assert.deepEqual(problems.splice(0), []);
}

const events = (type) => page.evaluate((type) => window.events.filter((event) => event.type === type), type);
const sliders = (shown) => shown.getByRole("slider").evaluateAll((all) => all.map((one) => one.ariaLabel));
const termOf = (shown) => shown.evaluate((element) => element.model.terms[0]);

test("attributes choose the model, the controls and the theme, and axe passes", () =>
  withFigures(
    [
      'view="contours" family="l-matern" controls="velocity spread"',
      'view="slices" d="1" range="0.8" smoothness="0.5" velocity="-1" spread="2" controls="none" theme="dark"',
      `model='{"terms": [{"family": "metric", "timeRange": 7}]}' controls="time-range" class="wide" data-n="3"`,
      'view="mixture" step="heavy-tail" size-tail="2"',
    ],
    async (usual, dark, given, mixture) => {
      assert.deepEqual(await sliders(usual), ["velocity east", "velocity north", "spread axis 1", "spread axis 2", "spread angle"]);
      assert.deepEqual(await sliders(dark), []);
      await settled(dark);
      const rows = await numbersOf(figure(dark, "Slices through space"));
      const truth = (h, u) => exponential(h, u, { range: 0.8, velocity: -1, spread: 2 });
      assert.ok(largest(rows.map(([label, along, k]) => k - truth(-along, Number(label.slice(4))))) < 1e-7);
      assert.equal(await dark.locator(".drift-frame").evaluate((one) => getComputedStyle(one).backgroundColor), "rgb(20, 24, 29)");
      assert.equal(await box(given, "time range").inputValue(), "7");
      await mixture.getByText(/This is L-CH with .*tail 2/).waitFor();
      assert.deepEqual(await events("error"), []);
      assert.deepEqual(await violations(page), []);
    },
  ));

test("a figure takes an anisotropy, offers its controls only when asked, shares it, and refuses a false one", () =>
  withFigures(
    [
      'anisotropy="3,30" controls="anisotropy"',
      'anisotropy="3,30"',
      `model='{"terms": [{"family": "metric", "range": 1, "anisotropy": [[0.04, 0, 0], [0, 25, 0], [0, 0, 1]]}]}' controls="none"`,
      `model='{"terms": [{"family": "metric", "anisotropy": [[1, 0.5], [0, 1]]}]}' anisotropy="2,2,0"`,
    ],
    async (asked, usual, given, wrong) => {
      assert.deepEqual(await sliders(asked), ["anisotropy ratio", "anisotropy angle"]);
      const [[xx, xy], [, yy]] = (await termOf(usual)).anisotropy;
      assert.ok(largest([xx - 7 / 3, xy - 2 / Math.sqrt(3), yy - 1]) < 1e-12);
      await settled(usual);
      assert.deepEqual([await asked.locator(".diamond").count(), await usual.locator(".diamond").count()], [1, 0]);
      assert.match(await given.getByRole("link").getAttribute("href"), /anisotropy=25,90,1,0,0&d=3&extent=15,/, "the axes hold the long axis");
      const lines = await wrong.getByRole("listitem").allInnerTexts();
      assert.match(lines.join("\n"), /^anisotropy=2,2,0: anisotropy .*determinant.*\nmodel=.*: anisotropy .*symmetric/);

      await asked.evaluate((element) => element.setAttribute("anisotropy", "2,-45"));
      await asked.getByRole("button", { name: "2 to 1, at −45°" }).waitFor();
      await press(asked, "Share");
      assert.match(await asked.getByRole("textbox", { name: "Tag" }).inputValue(), / anisotropy="2,-45" .*controls="anisotropy"/);
      await press(asked, "Close");
      await asked.evaluate((element) => element.removeAttribute("anisotropy"));
      await asked.getByRole("button", { name: "shape of the pattern: round" }).waitFor();
      assert.equal((await termOf(asked)).anisotropy, undefined);
    },
  ));

test("on a slide that is scaled to fill the screen, a plot is sharp and its handle stays under the pointer", () =>
  withFigures(['controls="velocity" style="width: 400px; scale: 1.75; transform-origin: 0 0"'], async (shown) => {
    await drawn(shown);
    const canvas = shown.locator("canvas");
    assert.ok(Math.abs((await canvas.evaluate((one) => one.width)) - (await canvas.boundingBox()).width) < 2);
    const handle = shown.locator(".handle.main");
    const from = await handle.boundingBox();
    await handle.hover();
    await page.mouse.down();
    await page.mouse.move(from.x + from.width / 2 - 150, from.y + from.height / 2);
    await page.mouse.up();
    await shown.getByRole("img", { name: /at the lag \(−/ }).waitFor();
    assert.ok(Math.abs((await handle.boundingBox()).x - (from.x - 150)) < 3);
  }));

test("a host drives a figure by attribute and property, hears it change, and links it to another", () =>
  withFigures(['link="a" range="0.9"', 'link="a" view="asymmetry"', ""], async (first, linked, apart) => {
    assert.equal((await termOf(linked)).range, 0.9);
    await page.evaluate(() => document.addEventListener("keydown", () => window.events.push({ type: "shortcut" })));
    await type(linked, "velocity east", -1);
    assert.deepEqual(await events("shortcut"), [], "the host's shortcuts do not hear what is typed in a figure");
    await first.getByRole("img", { name: /at the lag \(−1,/ }).waitFor();
    assert.deepEqual((await events("change")).map(({ i, detail }) => [i, detail.model.terms[0].velocity[0]]).sort(), [[0, -1], [1, -1]]);
    await drawn(apart);

    await first.evaluate((element) => element.setAttribute("smoothness", "3"));
    await page.waitForFunction(() => window.events.at(-1).detail.model.terms[0].smoothness === 3);
    assert.deepEqual((await termOf(first)).velocity, [-1, 0.6], "what the reader set stays");

    await page.evaluate(() => {
      const [a, , b] = document.querySelectorAll("drift-field");
      a.addEventListener("change", ({ detail }) => (b.model = detail.model));
      b.addEventListener("change", ({ detail }) => (a.model = detail.model));
      a.model = { terms: [{ family: "frozen-matern", velocity: [1.5] }] };
    });
    await apart.getByRole("img", { name: /over space and time/ }).waitFor();
    await type(apart, "velocity", 0);
    await linked.getByRole("img", { name: /zero everywhere/ }).waitFor();

    await apart.evaluate((element) => (element.model = { terms: [{ family: "l-ch", tail: -1 }] }));
    await apart.getByRole("alert").getByText(/model: tail is -1, but must be/).waitFor();
    assert.equal((await termOf(apart)).family, "frozen-matern");
  }));

test("a wrong attribute is named in the figure, as text, until it is mended", () =>
  withFigures(
    [
      'view="<b>contour</b>"',
      'family="nope" range="-1" colour="<img src=x>" controls="velocty" theme="blue" height="tall" model="{"',
      'view="fit" data="missing.csv"',
    ],
    async (unknown, wrong, absent) => {
      await unknown.getByRole("alert").getByText("view=<b>contour</b>: the choices are contours, field").waitFor();
      const lines = await wrong.getByRole("listitem").allInnerTexts();
      assert.deepEqual(lines.map((line) => line.split("=")[0]).sort(), ["colour", "controls", "family", "height", "model", "range", "theme"]);
      assert.ok(lines.includes("colour=<img src=x>: nothing shown has this setting"));
      await drawn(wrong);
      await absent.getByRole("alert").getByText(/missing\.csv.*404/).waitFor();
      assert.deepEqual((await events("error")).map(({ i }) => i).sort(), [0, 1, 2]);

      await unknown.evaluate((element) => element.setAttribute("view", "contours"));
      await drawn(unknown);
      assert.equal(await unknown.locator(".notice").count(), 0);
    },
  ));

test("a figure fits and forecasts a table of the host's, stores nothing, and shares nothing of it", async () => {
  const { x, t, value } = await page.evaluate(async (home) => {
    const df = await (await import(`${home}embed.js`)).load({ workers: 1 });
    const at = { x: Array.from({ length: 180 }, (_, i) => i % 6), t: Array.from({ length: 180 }, (_, i) => Math.floor(i / 6)) };
    const model = { terms: [{ family: "l-gauss", variance: 1, range: 1.5, velocity: [1], spread: [[0.1]] }], nugget: 0.05 };
    const drawn = await df.simulate({ model, at, seed: 1 }).finally(df.close);
    return { ...at, value: [...drawn.value] };
  }, site.url);
  const address = host.file("private.csv", ["x,t,value", ...x.map((_, i) => `${x[i]},${t[i]},${value[i]}`)].join("\n"));
  await withFigures([`view="fit" data="${address}" terms="l-gauss"`], async (shown) => {
    await shown.locator(".start").click();
    await page.waitForFunction(() => window.events.some(({ type }) => type === "fit"));
    const [{ detail }] = await events("fit");
    assert.ok(Math.abs(detail.model.terms[0].velocity[0] - 1) < 0.25);
    assert.deepEqual(await termOf(shown), detail.model.terms[0]);
    assert.deepEqual(await page.evaluate(async () => [await indexedDB.databases(), localStorage.length]), [[], 0]);

    await press(shown.locator(".foot"), "Share");
    for (const name of ["Link", "Tag", "Iframe"]) {
      const text = await shown.getByRole("textbox", { name, exact: true }).inputValue();
      assert.ok(text.includes("l-gauss") && !text.includes("private"), text);
    }
  });
  await withFigures([`view="forecast" data="${address}" terms="l-gauss" panel="series"`], async (shown) => {
    await shown.locator('figure[aria-busy="false"]').waitFor();
    assert.deepEqual(await events("error"), []);
  });
});

test("ten figures share one download and one engine, start in view, shift nothing, keep styles apart and clean up", () => {
  const views = ["contours", "field", "explorer", "mixture", "asymmetry", "slices", "tails", "compare", "varying", "paper"];
  const hostile = `<style>
    body { font: italic 40px/3 cursive; letter-spacing: 9px; text-transform: uppercase; color: red; --ink: red; --thumb: red }
    figure, canvas, input, .view { display: none !important }
  </style><p class="hint notice button">Host text</p>`;
  const tags = views.map((view) => `<drift-field view="${view}"></drift-field>`).join("");
  const fetched = [];
  const prepare = (context) => context.on("request", (request) => request.url().endsWith(".wasm") && fetched.push(request.url()));
  const story = async (host) => {
    await host.evaluate(() => customElements.whenDefined("drift-field").then(() => new Promise(requestAnimationFrame)));
    const figures = await host.locator("drift-field").all();
    const heights = () => host.locator("drift-field").evaluateAll((all) => all.map((one) => one.offsetHeight));
    const before = await heights();
    assert.deepEqual([fetched, host.workers()], [[], []]);

    for (const [i, shown] of figures.entries()) {
      await shown.evaluate((element) => element.scrollIntoView({ block: "end" }));
      await shown.locator('figure[aria-busy="false"]').first().waitFor();
      if (i === 0) assert.equal(await figures[2].locator("figure").count(), 0);
    }
    assert.deepEqual(await heights(), before);
    assert.deepEqual(fetched, [`${site.url}driftfield.wasm`]);
    assert.equal(host.workers().length, 2, "one for the plots, and one for moving fields");
    assert.equal(await host.locator("drift-field .notice").count(), 0);

    const look = (element) => {
      const { color, fontSize, fontStyle, letterSpacing, textTransform } = getComputedStyle(element);
      return [color, fontSize, fontStyle, letterSpacing, textTransform];
    };
    assert.deepEqual(await figures[0].locator(".figure-title").evaluate(look), ["rgb(29, 35, 43)", "15px", "normal", "normal", "none"]);
    assert.deepEqual(await host.getByText("Host text").evaluate(look), ["rgb(255, 0, 0)", "40px", "italic", "9px", "uppercase"]);

    const ended = host.workers().map((worker) => new Promise((resolve) => worker.on("close", resolve)));
    await host.evaluate(() => {
      const all = [...document.querySelectorAll("drift-field")];
      window.kept = all[0];
      window.canvases = all.map((one) => new WeakRef(one.shadowRoot.querySelector("canvas")));
      all.forEach((one) => one.remove());
    });
    await Promise.all(ended);
    await host.requestGC();
    assert.deepEqual(await host.evaluate(() => window.canvases.flatMap((one, i) => (one.deref() ? [i] : []))), []);
    await host.evaluate(() => document.body.prepend(window.kept) ?? scrollTo(0, 0));
    await drawn(host);
  };
  return visit(host.page(`${script}${hostile}<div style="height: 200vh"></div>${tags}`), story, { prepare, viewport: { width: 720, height: 500 } });
});
