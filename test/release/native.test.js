// The release's calls, on the engine compiled for this machine. It needs no build.

import { cases } from "./cases/calls.js";
import { loadNative } from "./native/engine.js";
import { replay } from "./replay.js";

replay("calls", cases, loadNative());
