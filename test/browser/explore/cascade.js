// The cascade: its arrow, its speeds and lifetimes by size, and its step in the builder.

import assert from "node:assert/strict";
import { test } from "node:test";
import { box, figure, largest, linked, numbersOf, pixels, press, repainted, section, settled, type } from "../../support/page.js";
import { site, visit } from "./shared.js";

// With smoothness 1 and range ½, ρ² is exponential with mean 1, and E ρ²/(1 + ρ²) is 1 less Gompertz's constant.
const cascade = "?family=l-cascade&range=0.5&smoothness=1&stillSize=1&lifetimePower=1";
const pace = 1 - 0.5963473623231941;

/** Its covariance on a map, by the midpoint rule in log ρ², for a spread of ½ and a diagonal anisotropy. */
function covariance(lag, u, velocity, stretch) {
  let sum = 0;
  for (let log = -19.9; log < 4; log += 0.2) {
    const rho2 = Math.exp(log);
    const widths = stretch.map((own) => own + (0.5 * u * u) / rho2);
    const square = widths.reduce((total, width, i) => total + ((lag[i] ?? 0) - (u * velocity[i] * rho2) / (1 + rho2)) ** 2 / width, 0);
    sum += (0.2 * rho2 * Math.exp(-rho2 - square / rho2)) / Math.sqrt(widths.reduce((a, b) => a * b));
  }
  return sum;
}

test("a cascade is drawn truly in every dimension, round or stretched, and its field follows the time", async () => {
  for (const [keys, velocity, stretch] of [
    ["d=1&velocity=2&spread=0.5", [2], [1]],
    ["velocity=2,1&spread=0.5,0.5,0&anisotropy=4,0", [2, 1], [4, 0.25]],
    ["d=3&velocity=2,1,0.5&spread=0.5,0,0,0.5,0,0.5&anisotropy=2,0,1,0,0", [2, 1, 0.5], [2, 0.5, 1]],
  ]) {
    await visit(`${cascade}&${keys}&time=0`, "explore", async (view) => {
      const rows = (await numbersOf(figure(view, "Covariance"))).filter((_, i) => i % 97 === 0);
      const truth = ([x, y]) => (velocity.length > 1 ? covariance([x, y], 1, velocity, stretch) : covariance([x], y, velocity, stretch));
      assert.ok(largest(rows.map((row) => row[2] - truth(row))) < 1e-6, keys);
      if (velocity.length === 1) return;
      const field = figure(view, "A field that has it");
      const before = await pixels(field);
      await type(view, "time of the field", 1);
      await repainted(field, before);
    });
  }
});

test("a cascade's arrow is its drift, and moving the arrow sets the velocity that gives it", () =>
  visit(`${cascade}&velocity=4,0&spread=0.5,0.5,0`, "explore", async (view) => {
    const arrow = (text) => view.getByRole("button", { name: `velocity arrow: ${text}` });
    await view.getByText(/The drift, which is their mean speed weighted by variance, is 1\.61 /).waitFor();
    await arrow("1.61, 0").press("Shift+ArrowUp");
    await arrow("1.61, 0.5").waitFor();
    assert.ok(Math.abs((await box(view, "velocity north").inputValue()) - 0.5 / pace) < 1e-3);
    await type(view, "still size", 0);
    await arrow("3.99, 1.24").waitFor();
  }));

test("speed and lifetime are plotted by size and told in words, in the page and in a tag", () =>
  visit(`${cascade}&velocity=3,4&spread=0.5,0.5,0&lengthUnit=km&timeUnit=day`, "sizes", async (view, page) => {
    await view.getByText(/Large patterns, of about .+ km, travel at .+ is 2\.02 km\/day/).waitFor();
    const speeds = await numbersOf(figure(view, "Speed by size"));
    assert.ok(largest(speeds.map(([label, rho, speed]) => speed - 5 * (label === "its drift" ? pace : rho ** 2 / (1 + rho ** 2)))) < 1e-9);
    const lifetimes = await numbersOf(figure(view, "Lifetime by size"));
    assert.ok(lifetimes.length > 10 && largest(lifetimes.map(([, rho, time]) => time - Math.SQRT2 * rho)) < 1e-9);

    await press(page.locator("#sizes"), "Share");
    const tag = await page.getByRole("dialog").getByRole("textbox", { name: "Tag", exact: true }).inputValue();
    await page.keyboard.press("Escape");
    await site.visit("blank", async (host) => {
      await host.setContent(tag);
      await host.getByText(/is 2\.02 km\/day/).waitFor();
    });

    await view.getByRole("combobox", { name: "Family" }).selectOption("l-matern");
    await view.getByText(/Patterns of every size.+5 km\/day/).waitFor();
    await view.getByRole("combobox", { name: "Family" }).selectOption("gneiting");
    await view.getByText(/does not tell the sizes/).first().waitFor();
    await press(view, "Let them differ, with L-Cascade");
    await view.getByText(/is 2\.02 km\/day/).waitFor();
  }));

test("the builder's wind can depend on size, and a link holds it", () =>
  visit("", "construction", async (view, page) => {
    const named = (text) => view.locator(".mixture-name").getByText(text).first().waitFor();
    await press(view, "Speed by size");
    await named(/L-Cascade with range 0.598, smoothness 1, lifetime power 0.7, still size 1\./);
    await type(view, "still size", -1);
    await view.getByText(/stillSize is -1/).waitFor();
    await type(view, "still size", 2);
    await linked(page, "wind.stillSize", "2");
    await page.reload();
    await section(page, "construction");
    await named(/still size 2\./);
    await type(view, "still size", 0);
    await type(view, "lifetime power", 0);
    await named(/L-Matérn/);
    await type(view, "still size", 1);
    await named(/L-Cascade/);
    await press(view, "Add a second wind");
    await named(/no name/);
    await settled(view);
    assert.equal(await box(view, "still size").count(), 0);
  }));
