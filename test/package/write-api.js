// Rewrites the listing of the public API from the built declarations.

import { writeFileSync } from "node:fs";
import { LISTING, listingOf, readApi } from "./api.js";
import { ENTRIES } from "./entries.js";

writeFileSync(LISTING, listingOf(readApi(ENTRIES)));
