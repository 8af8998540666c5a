// A public path: see handles.ts.

import "./classes.js";

export type * from "./parts/forwarded.js";
export type * from "./parts/members.js";
