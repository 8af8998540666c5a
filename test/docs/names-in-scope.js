// Puts the package's exports in scope, for a JavaScript block that does not say it is JavaScript-only.

import { ENTRIES } from "../package/entries.js";

for (const { name } of ENTRIES) Object.assign(globalThis, await import(name));
