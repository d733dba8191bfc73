// The release's calls, on the engine compiled for this machine. It needs no build.

import { after } from "node:test";
import { calls } from "./cases/calls.js";
import { loadNative } from "./native/engine.js";
import { replay } from "./replay.js";

const df = loadNative();
after(() => df.close());
replay("calls", calls, df);
