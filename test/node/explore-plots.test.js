// The parts of the page that need no browser: contouring, colour, numbers, ellipses and scheduling.

import assert from "node:assert/strict";
import { test } from "node:test";
import { lab } from "d3-color";
import { contours } from "d3-contour";
import { dark, light } from "../../web/plots/colour.js";
import { isolines } from "../../web/plots/isolines.js";
import { toCsv } from "../../web/ui/download.js";
import { formatNumber, formatUnit, parseNumber } from "../../web/ui/format.js";
import { coalesce } from "../../web/ui/schedule.js";
import { fromAxes, toAxes } from "../../web/views/model/ellipse.js";
import { matrixOf, shapeOf } from "../../web/views/model/stretch.js";

function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

function crossings(ring, x, y) {
  let count = 0;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    const [x0, y0, x1, y1] = [ring[j], ring[j + 1], ring[i], ring[i + 1]];
    if (y0 > y !== y1 > y && x < x0 + ((x1 - x0) * (y - y0)) / (y1 - y0)) count++;
  }
  return count;
}

test("the rings of a level enclose exactly the nodes that reach it, on noise", () => {
  const random = seeded(7);
  const levels = [0.2, 0.5, 0.55, 0.9];
  for (let trial = 0; trial < 40; trial++) {
    const [width, height] = [random(), random()].map((share) => 2 + Math.floor(12 * share));
    const values = Float64Array.from({ length: width * height }, random);
    isolines(values, width, levels).forEach((rings, k) => {
      values.forEach((value, node) => {
        const count = rings.reduce((sum, ring) => sum + crossings(ring, node % width, Math.floor(node / width)), 0);
        assert.equal(count % 2 === 1, value >= levels[k], `trial ${trial}, level ${k}, node ${node}`);
      });
    });
  }
});

test("contour lines pass through the points that d3-contour finds", () => {
  const size = 40;
  const bump = (x, y, at) => Math.exp(-((x - at) ** 2 + (y - 20) ** 2) / 30);
  const values = Array.from({ length: size * size }, (_, n) =>
    [13, 26].reduce((sum, at) => sum + bump(n % size, Math.floor(n / size), at), 0),
  );
  const levels = [0.2, 0.7];
  const named = (points) => [...new Set(points.map(([x, y]) => `${x.toFixed(8)} ${y.toFixed(8)}`))].sort();
  const theirs = contours().size([size, size]).thresholds(levels)(values);
  isolines(values, size, levels).forEach((rings, k) => {
    const ours = rings.flatMap((ring) => ring.flatMap((x, i) => (i % 2 ? [] : [[x + 0.5, ring[i + 1] + 0.5]])));
    assert.equal(rings.length, k + 1);
    assert.deepEqual(named(ours), named(theirs[k].coordinates.flat(2)));
  });
});

test("equal steps along a colour map are equal steps of lightness, and near-equal steps of colour", () => {
  const arms = [light, dark].flatMap((theme) => [
    theme.sequential,
    (t) => theme.diverging(0.5 + t / 2),
    (t) => theme.diverging(0.5 - t / 2),
  ]);
  arms.forEach((map, arm) => {
    const colours = Array.from({ length: 11 }, (_, i) => lab(map(i / 10)));
    const steps = colours.slice(1).map((to, i) => ["l", "a", "b"].map((axis) => to[axis] - colours[i][axis]));
    const unevenness = (sizes) => Math.max(...sizes) / Math.min(...sizes);
    assert.ok(unevenness(steps.map(([l]) => Math.abs(l))) < 1.15, `lightness of arm ${arm}`);
    assert.ok(unevenness(steps.map((step) => Math.hypot(...step))) < 1.6, `colour of arm ${arm}`);
  });
});

test("an ellipse survives the trip through its matrix, and a flat one stays flat", () => {
  const random = seeded(3);
  for (let trial = 0; trial < 200; trial++) {
    const size = () => Number((10 ** (4 * random() - 2)).toPrecision(3));
    const axes = { first: size(), second: trial % 2 ? 0 : size(), angle: Math.round(178 * random()) - 89 };
    assert.deepEqual(toAxes(fromAxes(axes), axes.angle + 20), { ...axes, angle: axes.angle + 0 });
  }
  assert.deepEqual(
    toAxes([
      [2, 1],
      [1, 2],
    ]),
    { first: 3, second: 1, angle: 45 },
  );
});

test("numbers and units are written for reading", () => {
  assert.deepEqual(
    [0.41349, -12535.2, 8.4e-6, 1e9, -0].map((value) => formatNumber(value)),
    ["0.413", "−12,535", "8.4×10⁻⁶", "10⁹", "0"],
  );
  const units = { length: "km", time: "day", value: "m/s" };
  assert.deepEqual(
    [{ length: 1, time: -1 }, { time: -2 }, { value: 2 }, {}].map((powers) => formatUnit(powers, units)),
    ["km/day", "1/day²", "(m/s)²", ""],
  );
  assert.equal(formatUnit({ length: 1, time: -1 }, { length: "km" }), "");
});

test("typed numbers are read in the usual forms, and never guessed", () => {
  assert.deepEqual(["−1,5", " .5 ", "2e3", "0,125"].map(parseNumber), [-1.5, 0.5, 2000, 0.125]);
  for (const text of ["", "abc", "1,000", "0x10", "1e999", "1 2"]) assert.ok(Number.isNaN(parseNumber(text)), text);
});

test("CSV quotes text and disarms formulas, but leaves negative numbers alone", () => {
  assert.equal(
    toCsv({
      columns: ["a,b", "=1+1"],
      rows: [
        [-2, 'say "x"'],
        [NaN, "@x"],
      ],
    }),
    `"a,b",'=1+1\n-2,"say ""x"""\n,'@x\n`,
  );
});

test("requests made during a run collapse into one more, which sees the latest state", async () => {
  let state = 0;
  const seen = [];
  const run = coalesce(async () => {
    seen.push(state);
    await new Promise(setImmediate);
  });
  const first = run();
  while (state < 50) run(state++);
  await first;
  assert.deepEqual(seen, [0, 50]);
});

test("any shape makes an anisotropy of determinant 1, whose level section has the shape's axes", () => {
  const random = seeded(11);
  const determinant = ([[a, b, c], [d, e, f], [g, h, i]]) => a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
  for (let trial = 0; trial < 200; trial++) {
    const shape = [1.1 + 20 * random(), 178 * random() - 89, 10 ** (2 * random() - 1), 4 * random() - 2, 4 * random() - 2];
    const [ratio, angle] = [shape[0], (shape[1] * Math.PI) / 180];
    const matrix = matrixOf(shape, 3);
    assert.ok(Math.abs(determinant(matrix) - 1) < 1e-9);
    assert.deepEqual(matrix, matrix.map((row, i) => row.map((_, j) => matrix[j][i])));
    // hᵀA⁻¹h, by Cramer's rule.
    const form = (h) => h.reduce((sum, part, i) => sum + part * determinant(matrix.with(i, h)), 0);
    const [along, across] = [angle, angle + Math.PI / 2].map((turn) => form([Math.cos(turn), Math.sin(turn), 0]));
    assert.ok(Math.abs(Math.sqrt(across / along) / ratio - 1) < 1e-8);
    shapeOf(matrix).forEach((part, i) => assert.ok(Math.abs(part - shape[i]) < 1e-5, `${shape}, number ${i}`));
    shapeOf(matrixOf(shape, 2)).forEach((part, i) => assert.ok(Math.abs(part - [...shape.slice(0, 2), 1, 0, 0][i]) < 1e-5));
  }
  assert.equal(matrixOf([1, 40, 1, 0, 0], 3), undefined);
});
