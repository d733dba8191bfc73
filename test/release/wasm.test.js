// The release's calls and stored files, on the built package.

import { load } from "../support/dist.js";
import * as calls from "./cases/calls.js";
import * as stored from "./cases/stored.js";
import { replay } from "./replay.js";

replay("calls", calls.cases, await load({ workers: 2, onDownload() {} }));
replay("stored", stored.cases, stored.start());
