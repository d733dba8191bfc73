// Records testdata from a built checkout of the release:
//
//     node test/release/record.js RELEASE [calls|program|commands|stored|page ...]
//
// Run it after adding a case, and never on a later version. Where the release was wrong, narrow the case and say why.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import ts from "typescript";
import { pinOf, writePins } from "./pin.js";

const [path, ...chosen] = process.argv.slice(2);
if (!path) throw new Error("give the path of a built checkout of the release");
const root = resolve(path);
const dist = (process.env.DRIFTFIELD_DIST = join(root, "dist"));
const { load } = await import("../support/dist.js");

/** The release's declarations in one file, without their comments. */
function declarations() {
  const files = ["driftfield.d.ts", ...readdirSync(join(dist, "types")).map((name) => `types/${name}`)];
  const text = files.map((name) => readFileSync(join(dist, name), "utf8").replace(/^(import|export type \*).*/gm, "")).join("");
  return ts.createPrinter({ removeComments: true }).printFile(ts.createSourceFile("release.d.ts", text, ts.ScriptTarget.Latest));
}
writeFileSync(new URL("testdata/release.d.ts", import.meta.url), declarations());

for (const name of chosen.length > 0 ? chosen : ["calls", "program", "commands", "stored", "page"]) {
  const { cases, start = () => load(), SAVING, SAVED_FIT } = await import(`./cases/${name}.js`);
  const subject = await start(root);
  if (SAVING) {
    subject.run(`${SAVING} --save out.json`);
    writeFileSync(SAVED_FIT, subject.read("out.json"));
  }
  /** @type {Record<string, unknown>} */
  const pins = {};
  try {
    for (const { name, run, open } of cases) pins[name] = pinOf(await run(subject), open);
  } finally {
    await subject.close?.();
  }
  writePins(name, pins);
}
