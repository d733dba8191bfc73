// The tutorial's figure of speed by size holds two fits to the Irish wind, written out as attributes.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { connect } from "../support/dist.js";

test("the tutorial's two Irish models are what fitting finds", async (t) => {
  const [tag] = /<drift-field id="irish-sizes".*?>/s.exec(await readFile("web/tutorial/index.html", "utf8"));
  const written = (name) => new RegExp(`\\s${name}="(.*?)"`).exec(tag)[1].split(",").map(Number);
  const engine = connect({ workers: 1 });
  t.after(() => engine.close());
  const { x, y, t: time, value, units } = await engine.call("example", { bytes: await readFile("examples/irish-wind.json"), preparation: "anomalies" });
  const [east, north] = [x, y].map((degrees, axis) => degrees.map((degree) => degree * units.kmPerUnit[axis]));

  for (const [prefix, family] of [["", "l-cascade"], ["b-", "l-matern"]]) {
    const { model } = await engine.call("fit", { data: { x: east, y: north, t: time, value }, terms: [family, "station"] });
    const [{ range, smoothness, velocity, stillSize }] = model.terms;
    for (const [name, found] of Object.entries({ range, smoothness, velocity, ...(stillSize && { "still-size": stillSize }) })) {
      const miss = Math.hypot(...[found].flat().map((part, i) => part - written(prefix + name)[i]));
      assert.ok(miss < 0.01 * Math.hypot(...written(prefix + name)), `${family} has the ${name} ${found}`);
    }
  }
});
