// The release's links, element and database, on the built site.

import { cases, start } from "./cases/page.js";
import { replay } from "./replay.js";

replay("page", cases, await start());
