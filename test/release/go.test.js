// The release's command line and Go packages. It needs no build.

import { fileURLToPath } from "node:url";
import * as commands from "./cases/commands.js";
import * as program from "./cases/program.js";
import { replay } from "./replay.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
replay("program", program.cases, program.start(root));
replay("commands", commands.cases, commands.start(root));
