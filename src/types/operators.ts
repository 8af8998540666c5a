// A public path: see handles.ts.

import "./classes.js";

export type * from "./parts/operators.js";
