// A public path: see handles.ts.

import "./classes.js";

export type * from "./parts/maths.js";
