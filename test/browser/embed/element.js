// <drift-field> on a page of another origin: attributes, properties, events and upkeep.

import assert from "node:assert/strict";
import { test } from "node:test";
import { box, exponential, figure, largest, numbersOf, press, settled, type, violations } from "../../support/page.js";
import { events, page, withFigures } from "./figures.js";
import { drawn, host, script, site, visit } from "./shared.js";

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

const extentOf = async (shown) => new URL(await shown.getByRole("link").evaluate((link) => (link.focus(), link.blur(), link.href))).searchParams.get("extent");

test("setting a model scales the axes to it, as the attribute does, unless the extent is given", () => {
  const model = { terms: [{ family: "l-matern", range: 400, velocity: [250, 0], spread: [[0.3, 0], [0, 0.3]] }] };
  return withFigures([`model='${JSON.stringify(model)}'`, "", 'extent="7,2"'], async (written, set, held) => {
    for (const shown of [set, held]) await shown.evaluate((element, model) => (element.model = model), model);
    await page.waitForFunction(() => window.events.length === 2);
    await set.getByRole("img", { name: /at the lag \(2\d\d/ }).waitFor();
    assert.ok(parseFloat(await extentOf(set)) > 400);
    assert.deepEqual([await extentOf(set), await extentOf(held)], [await extentOf(written), "7,2"]);
  });
});

for (const way of ["property", "copy", "attribute", "timer"]) {
  test(`figures that pass on each other's changes by ${way} settle on the last one`, () =>
    withFigures(['controls="range"', 'view="slices"', 'view="tails"'], async () => {
      const { ranges, count } = await page.evaluate(async (way) => {
        const figures = [...document.querySelectorAll("drift-field")];
        const pass = {
          property: (to, model) => (to.model = model),
          copy: (to, model) => (to.model = JSON.parse(JSON.stringify(model))),
          attribute: (to, model) => to.setAttribute("range", model.terms[0].range),
          timer: (to, model) => setTimeout(() => (to.model = model), 5),
        }[way];
        for (const from of figures) from.addEventListener("change", ({ detail }) => figures.forEach((to) => to !== from && pass(to, detail.model)));
        // Two changes in quick succession, and then two at once.
        const withRange = (range) => ({ terms: [{ ...figures[0].model.terms[0], range }] });
        const told = new Promise((resolve) => figures[0].addEventListener("change", resolve));
        figures[0].model = withRange(0.6);
        await told;
        await new Promise((resolve) => setTimeout(resolve));
        figures[0].model = withRange(0.7);
        figures[1].model = withRange(0.8);
        for (let before = -1; before !== window.events.length && window.events.length < 50; ) {
          before = window.events.length;
          await new Promise((resolve) => setTimeout(resolve, 700));
        }
        return { ranges: figures.map(({ model }) => model.terms[0].range), count: window.events.length };
      }, way);
      assert.deepEqual(ranges, [0.8, 0.8, 0.8]);
      assert.ok(count <= 9, `${count} events for three changes of three figures`);
    }));
}

test("a figure follows its host's colour scheme as that changes", () =>
  withFigures(["", 'theme="light"'], async (following, fixed) => {
    const frameOf = (shown, theme) => shown.locator(`.drift-frame[data-theme="${theme}"]`).waitFor();
    for (const scheme of ["dark", "light"]) {
      await page.evaluate((scheme) => (document.querySelector("div").style.colorScheme = scheme), scheme);
      await Promise.all([frameOf(following, scheme), frameOf(fixed, "light")]);
    }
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
