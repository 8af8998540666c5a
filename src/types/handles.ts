// The files of this folder are reachable as `signified-ts/types/*`, so that the declarations that
// TypeScript writes for users can name all that a handle is made of.
//
// A file of `parts` is incomplete until `classes.ts` has filled in the registry. So each has a public
// path here that loads both. TypeScript names a type by the shortest path that it has loaded.

import "./arrays.js";
import "./collections.js";
import "./maths.js";
import "./members.js";
import "./operators.js";
import "./strings.js";

export type {
  Computed,
  Found,
  ReactiveValue,
  Signal,
  Variable,
  WritableComputed,
} from "./classes.js";
export type { HandleOn } from "./parts/members.js";
export type * from "./parts/methods.js";
export type * from "./parts/readable.js";
