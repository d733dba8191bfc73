// The release's calls, on the built package.

import { after } from "node:test";
import { load } from "../support/dist.js";
import { calls } from "./cases/calls.js";
import { replay } from "./replay.js";

const df = await load({ workers: 2, onDownload() {} });
after(() => df.close());
replay("calls", calls, df);
