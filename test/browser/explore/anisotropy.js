// Stretched models: their handle, controls, links and figures.

import assert from "node:assert/strict";
import { test } from "node:test";
import { box, downloaded, figure, largest, linked, numbersOf, press, section, settled, type, violations } from "../../support/page.js";
import { visit } from "./shared.js";

const explore = (link, story) => visit(link, "explore", story);
const diamond = (view) => view.getByRole("button", { name: "shape of the pattern" });
const valuesOf = (view, ...names) => Promise.all(names.map(async (name) => Number(await box(view, `anisotropy ${name}`).inputValue())));

/** Four times as long as it is wide, at 30°, with a spread that shares those axes. */
const stretched = "?family=l-matern&range=0.8&smoothness=0.5&velocity=1,0&spread=0.5,0.125,30&anisotropy=4,30";

/** Its covariance, from B = A + u²Λ in those axes. */
function truth(hx, hy, u) {
  const [cos, sin, x] = [Math.sqrt(3) / 2, 0.5, hx - u];
  const [along, across] = [4 + 0.5 * u * u, 0.25 + 0.125 * u * u];
  const distance = Math.sqrt((x * cos + hy * sin) ** 2 / along + (hy * cos - x * sin) ** 2 / across);
  return Math.exp(-distance / 0.8) / Math.sqrt(along * across);
}

test("a stretched model's contours, slices and tail are those of the closed form", () =>
  explore(stretched, async (view, page) => {
    const map = await numbersOf(figure(view, "Covariance"));
    assert.ok(largest(map.map(([hx, hy, k]) => k - truth(hx, hy, 1))) < 1e-7);
    assert.deepEqual(await valuesOf(view, "ratio", "angle"), [4, 30]);
    await view.getByText("Patterns are 4 times as long as they are wide, and lie from south-west to north-east.").waitFor();
    assert.deepEqual(await violations(page), []);

    const space = await numbersOf(figure(await section(page, "slices"), "Slices through space"));
    assert.ok(largest(space.map(([label, along, k]) => k - truth(along, 0, Number(label.slice(4))))) < 1e-7);

    const tail = await numbersOf(figure(await section(page, "tails"), "The tail in space"));
    const predicted = tail.filter(([label]) => label === "predicted: exponential");
    assert.ok(predicted.length > 5);
    assert.ok(largest(predicted.map(([, east, k]) => k / truth(east, 0, 0) - 2)) < 1e-6, "it is drawn at twice the height");
  }));

test("the field and a sample are stretched the same way", () =>
  explore("?family=l-matern&range=0.5&smoothness=1.5&velocity=0,0&anisotropy=4,90&time=0", async (view, page) => {
    const values = (await numbersOf(figure(view, "A field that has it"))).map((row) => row[2]);
    const roughness = (step) => values.reduce((sum, value, i) => sum + (i % 192 > 0 && i >= 192 ? (value - values[i - step]) ** 2 : 0), 0);
    const ratio = Math.sqrt(roughness(1) / roughness(192));
    assert.ok(ratio > 3 && ratio < 5, `slopes to the east are ${ratio} times those to the north`);

    await press(view, "Scattered points");
    const lines = String(await downloaded(page, () => press(view, "Download as CSV"))).trim().split("\n");
    const rows = lines.slice(1).map((line) => line.split(",").map(Number));
    const variogram = (along, across) => {
      const near = (a, b) => Math.abs(a[2] - b[2]) < 0.15 && Math.abs(a[across] - b[across]) < 0.1 && Math.abs(a[along] - b[along] - 0.6) < 0.2;
      const squares = rows.flatMap((a) => rows.filter((b) => near(a, b)).map((b) => (a[3] - b[3]) ** 2));
      return squares.reduce((sum, square) => sum + square) / squares.length;
    };
    assert.ok(variogram(0, 1) > 2 * variogram(1, 0));
    await press(view, "Stations");
  }));

test("the diamond stretches and turns the pattern, and a round model's link says nothing of it", () =>
  explore("?family=l-matern&range=1&velocity=0,0&spread=0.5,0.125,0", async (view, page) => {
    const centre = async (handle) => {
      const { x, y, width, height } = await handle.boundingBox();
      return [x + width / 2, y + height / 2];
    };
    const [x, y] = await centre(view.getByRole("button", { name: "velocity arrow" }));
    const unit = x - (await centre(diamond(view)))[0];
    const dragTo = async (east, north) => {
      await page.mouse.move(...(await centre(diamond(view))));
      await page.mouse.down();
      await page.mouse.move(x + east * unit, y - north * unit, { steps: 4 });
      await page.mouse.up();
      await settled(view);
      const [left, top] = await centre(diamond(view));
      assert.ok(Math.hypot(left - x - east * unit, top - y + north * unit) < 3, "it stays under the pointer");
    };
    const near = async (ratio, angle) => {
      const shown = await valuesOf(view, "ratio", "angle");
      assert.ok(Math.abs(shown[0] / ratio - 1) < 0.05 && Math.abs(Math.sin(((shown[1] - angle) * Math.PI) / 180)) < 0.02, String(shown));
    };

    await dragTo(-Math.SQRT2, -Math.SQRT2);
    await near(4, 45);
    await linked(page, "anisotropy");
    assert.match(page.url(), /velocity=0,0&spread=0.5,0.125,0&/);
    await dragTo(-0.5, 0);
    await near(4, 90);
    await dragTo(-1, 0);
    await page.waitForURL(({ searchParams }) => !searchParams.has("anisotropy"));

    await diamond(view).press("Shift+ArrowLeft");
    await linked(page, "anisotropy", "2.25,0");
    await diamond(view).press("Shift+ArrowUp");
    await linked(page, "anisotropy", "2.5,-18");
  }));

test("the shape is folded away while it is round, and survives a change of family or dimension", () =>
  explore("?family=metric", async (view, page) => {
    const fold = view.locator("details.parameter");
    assert.equal(await fold.locator(".brief").innerText(), "round");
    assert.equal(await box(view, "anisotropy ratio").count(), 0);
    await fold.locator("summary").click();
    await type(view, "anisotropy angle", 60);
    await type(view, "anisotropy ratio", 0);
    await view.getByText("anisotropy has the ratio 0, but it must be greater than 0").waitFor();
    await type(view, "anisotropy ratio", 3);
    await linked(page, "anisotropy", "3,60");

    await view.getByRole("combobox", { name: "Family" }).selectOption("separable");
    await press(view, "3D");
    await linked(page, "anisotropy", "3,60,1,0,0");
    await type(view, "anisotropy height", 0.25);
    await type(view, "anisotropy lean x", 0.5);
    await linked(page, "anisotropy", "3,60,0.25,0.5,0");
    await diamond(view).press("ArrowDown");
    await page.waitForURL(/anisotropy=3\.\d+,6\d,0\.25,0\.5,0&/);
    await press(view, "1D");
    await page.waitForURL(({ searchParams }) => searchParams.get("d") === "1" && !searchParams.has("anisotropy"));
    assert.deepEqual([await fold.count(), await diamond(view).count()], [0, 0]);

    await press(view, "2D");
    await view.getByRole("combobox", { name: "Family" }).selectOption("station");
    await settled(view);
    assert.deepEqual([await fold.count(), await diamond(view).count()], [0, 0]);
  }));

test("a link may give A as a matrix, and one that is not an anisotropy is refused by name", async () => {
  await explore("?family=metric&d=3&anisotropy=4,0,0,0.25,0,1", async (view) =>
    assert.deepEqual(await valuesOf(view, "ratio", "angle", "height"), [4, 0, 1]),
  );
  const terms = ["2,2,0", "-1,-1,0", "-2,30", "1,2,3,4"].map((text, i) => `${i + 2}.family=metric&${i + 2}.anisotropy=${text}`);
  await explore(`?family=metric&anisotropy=2,0.5,30&${terms.join("&")}&6.family=station&6.anisotropy=2,0`, async (view, page) => {
    assert.deepEqual(await valuesOf(view, "ratio", "angle"), [2, 30]);
    const problems = await page.locator(".link-problems li").allInnerTexts();
    const reasons = [/^2\.anisotropy=2,2,0: anisotropy .*determinant/, /^3\..*: anisotropy .*positive definite/, /^4\..*ratio -2/, /^5\..*2 numbers/, /^6\..*nothing shown/];
    assert.equal(problems.length, reasons.length);
    reasons.forEach((reason, i) => assert.match(problems[i], reason));
    await press(page, "Dismiss");
  });
});
