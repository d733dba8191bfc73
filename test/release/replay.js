import assert from "node:assert/strict";
import { after, test } from "node:test";
import { departures, readPins } from "./pin.js";

/**
 * Makes a test of each case.
 * @param {string} record The name of a file in testdata.
 * @param {import("./pin.js").Case[]} cases
 * @param {any} subject What the cases run on. It is closed after them.
 */
export function replay(record, cases, subject) {
  after(() => subject.close?.());
  const pins = readPins(record);
  assert.deepEqual(cases.map(({ name }) => name), Object.keys(pins), "the cases are not those that were recorded");
  for (const { name, run, searched } of cases) {
    test(name, async () => {
      const found = departures(await run(subject), pins[name], searched);
      assert.ok(found.length === 0, found.slice(0, 10).join("\n"));
    });
  }
}
