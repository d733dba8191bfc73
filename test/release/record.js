// Records the pins: node test/release/record.js RELEASE, where RELEASE is a built checkout of the release.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { calls } from "./cases/calls.js";
import { pinOf, writePins } from "./pin.js";

const [release] = process.argv.slice(2);
const { load } = await import(pathToFileURL(join(release, "dist/driftfield.js")).href);
const df = await load();
const pins = {};
for (const { name, run, open } of calls) pins[name] = pinOf(await run(df), open);
writePins("calls", pins);
df.close();
