// The first screen: contours, controls, handles, the moving field and exports.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  box,
  downloaded,
  exponential,
  exported,
  figure,
  largest,
  linked,
  numbersOf,
  pixels,
  press,
  repainted,
  screen,
  settled,
  slider,
  type,
} from "../../support/page.js";
import { visit } from "./shared.js";

const explore = (link, story) => visit(link, "explore", story);

const line = "?family=l-matern&d=1&range=0.8&smoothness=0.5&velocity=-1&spread=2";

test("the contours hold the model's values, in the read-out and in every export", () =>
  explore(
    line,
    async (view, page) => {
      const contours = figure(view, "Covariance");
      const rows = await numbersOf(contours);
      assert.equal(rows.length, 257 * 257);
      assert.ok(
        largest(rows.map(([h, u, k]) => k - exponential(h, u, { range: 0.8, velocity: -1, spread: 2 }))) < 1e-7,
      );

      const canvas = contours.locator("canvas");
      await canvas.hover({ position: { x: 120, y: 100 } });
      const readout = contours.locator(".readout");
      const [k, h, u] = (await readout.innerText())
        .replaceAll("−", "-")
        .match(/-?[\d.]+/g)
        .map(Number);
      assert.ok(h < 0 && u > 0);
      assert.ok(Math.abs(k - exponential(h, u, { range: 0.8, velocity: -1, spread: 2 })) < 0.005);
      await page.mouse.move(0, 0);
      await canvas.press("ArrowUp");
      assert.equal(await readout.innerText(), "K = 1\nh = 0, u = 0");

      const png = await exported(contours, "PNG");
      assert.equal(png.toString("latin1", 1, 4), "PNG");
      assert.equal(png.readUInt32BE(16), 2400);
      const labels = await page.evaluate(
        (text) => {
          const drawing = new DOMParser().parseFromString(text, "image/svg+xml");
          return [...drawing.querySelectorAll("text")].map((label) => label.textContent);
        },
        String(await exported(contours, "SVG")),
      );
      assert.ok(labels.includes("time lag u"));
      assert.equal(labels.filter((label) => label === "0.5").length, 2, "a level is named on its line and on the bar");
    },
  ));

test("every family draws, with its formula and a described control for each parameter", () =>
  explore("", async (view, page) => {
    const families = await page.evaluate(async () => (await (await import("./driftfield.js")).load()).families());
    assert.equal(families.length, 18);
    for (const [i, { id, parameters, optional }] of families.entries()) {
      await view.getByRole("combobox", { name: "Family" }).selectOption(id);
      await view.getByRole("button", { name: `${1 + (i % 3)}D` }).dispatchEvent("click");
      await settled(view);
      const hints = await view.locator(".parameter .hint").allTextContents();
      const offered = i % 3 ? [...parameters, ...optional] : parameters;
      assert.deepEqual(hints.sort(), offered.map(({ meaning }) => meaning).sort(), id);
      assert.ok((await view.locator(".formula math").count()) > 0, id);
      assert.deepEqual(await view.locator(".problem:not(:empty)").allInnerTexts(), [], id);
    }
  }));

test("a refused number is explained by its control, and nothing is lost", () =>
  explore("?family=gl-matern&range=0.7&decay=3", async (view, page) => {
    const before = [page.url(), await pixels(figure(view, "Covariance"))];
    for (const [name, text, message] of [
      ["decay", "1.5", /decay is 1.5, but must be at least the dimension/],
      ["range", "-2", /range is -2, but must be greater than 0/],
      ["spread axis 2", "-1", /must be positive semi-definite/],
      ["smoothness", "<b>", /smoothness must be a number.*<b>/],
    ]) {
      await type(view, name, text);
      await view
        .locator(".slider", { has: box(page, name) })
        .getByText(message)
        .waitFor();
      assert.equal(await box(view, name).inputValue(), text);
    }
    assert.deepEqual([page.url(), await pixels(figure(view, "Covariance"))], before);
    await box(view, "range").press("Escape");
    assert.equal(await box(view, "range").inputValue(), "0.7");
    await type(view, "decay", 25);
    await linked(page, "decay", "25");
    assert.equal(await slider(view, "decay").inputValue(), "25", "the slider stretches to a typed value");
  }));

test("the arrow and the ellipse follow the pointer and the keyboard", () =>
  explore("?family=l-matern&range=1&velocity=0,0&spread=0.5,0.125,0", async (view, page) => {
    const centre = async (name) => {
      const { x, y, width, height } = await view.getByRole("button", { name }).boundingBox();
      return [x + width / 2, y + height / 2];
    };
    const drag = async (name, to) => {
      await page.mouse.move(...(await centre(name)));
      await page.mouse.down();
      await page.mouse.move(...to, { steps: 4 });
      await page.mouse.up();
      await settled(view);
    };
    const near = async (name, value) => assert.ok(Math.abs((await box(view, name).inputValue()) - value) < 0.03, name);
    // With this range and spread, the ellipse's first grip is one unit east of the origin.
    const [x, y] = await centre("velocity arrow");
    const unit = (await centre("axis 1:"))[0] - x;

    await drag("axis 1:", [x + unit, y - unit]);
    await near("spread axis 1", 1);
    await near("spread axis 2", 0.125);
    await near("spread angle", 45);
    await drag("velocity arrow", [x - 2 * unit, y - unit]);
    await near("velocity east", -2);
    await near("velocity north", 1);
    await view.getByRole("img", { name: /at the lag \(−2, (1|0\.9\d)\)/ }).waitFor();

    for (let i = 0; i < 5; i++) await view.getByRole("button", { name: "velocity arrow" }).press("ArrowRight");
    await near("velocity east", -1.5);
    await view.getByRole("button", { name: "axis 1:" }).press("Shift+ArrowUp");
    assert.ok((await box(view, "spread angle").inputValue()) > 50);
  }));

test("with reduced motion the field waits; a slider morphs its draw, and a new seed replaces it", () =>
  explore("", async (view, page) => {
    const field = figure(view, "A field that has it");
    await view.getByRole("button", { name: "Play" }).waitFor();
    const valuesAfter = async (action) => {
      const before = await pixels(field);
      await action();
      await repainted(field, before);
      return (await numbersOf(field)).map((row) => row[2]);
    };
    const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
    const likeness = (a, b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
    const first = (await numbersOf(field)).map((row) => row[2]);
    assert.equal(first.length, 192 * 192);
    assert.equal(await box(view, "time of the field").inputValue(), "0");
    assert.ok(likeness(first, await valuesAfter(() => type(view, "smoothness", 1.3))) > 0.9);
    assert.ok(Math.abs(likeness(first, await valuesAfter(() => press(view, "New seed")))) < 0.4);
    await linked(page, "seed", "2");
  }));

test("Theorem 2 is told in words, and follows the model", () =>
  explore("?family=l-ch&tail=3&smoothness=0.5", async (view) => {
    const far = view.locator(".facts div", { hasText: "Far away" });
    await far.getByText(/6/).waitFor();
    await type(view, "tail", 0.4);
    await far.getByText(/0\.8.*long-range/).waitFor();
  }));

test("a sample downloads as stations or as scattered points", () =>
  explore("", async (view, page) => {
    for (const [design, places] of [
      ["Stations", 30],
      ["Scattered points", 1800],
    ]) {
      await press(view, design);
      const [header, ...rows] = String(await downloaded(page, () => press(view, "Download as CSV")))
        .trim()
        .split("\n");
      assert.equal(header, "x,y,t,value");
      assert.equal(rows.length, 1800);
      assert.equal(new Set(rows.map((row) => String(row.split(",", 2)))).size, places);
    }
  }));

test("sliders and axes take on the scales of real data, and terms add up", () =>
  explore(
    "?family=l-matern&range=400&smoothness=0.5&velocity=450,0&spread=0.1,0.1,0&lengthUnit=km&timeUnit=day",
    async (view, page) => {
      await press(view, "Fit the axes to the model");
      await linked(page, "extent", "1500,3");
      assert.equal(await slider(view, "velocity east").getAttribute("max"), "1000");
      await view.getByText("km/day", { exact: true }).waitFor();

      await press(view, "Add a term");
      await view.getByRole("combobox", { name: "Family" }).selectOption("station");
      await type(view, "time lag", 0);
      await view.getByRole("img", { name: /peaks at 2, at the lag \(0, 0\)/ }).waitFor();
      await linked(page, "2.family", "station");
      await press(view, "Remove this term");
      await view.getByRole("img", { name: /peaks at 1, / }).waitFor();
    },
  ));

test("the field plays, pauses, scrubs, and rests off screen", () =>
  explore(
    "",
    async (view, page) => {
      const field = figure(view, "A field that has it");
      await page.emulateMedia({ reducedMotion: "no-preference" });
      await repainted(field, await pixels(field));
      await screen(page, "share");
      await page.waitForTimeout(400);
      const hidden = view.locator('figure[aria-label="A field that has it"]');
      const resting = await pixels(hidden);
      await page.waitForTimeout(300);
      assert.equal(await pixels(hidden), resting);

      await screen(page, "explore");
      await repainted(field, resting);
      await press(view, "Pause");
      await linked(page, "time");
      await slider(view, "time of the field").fill("-4");
      await linked(page, "time", "-4");
      await press(view, "Play");
      await page.waitForURL(({ searchParams }) => !searchParams.has("time"));
      await press(view, "Pause");
      await page.emulateMedia({ reducedMotion: "reduce" });
    },
  ));
