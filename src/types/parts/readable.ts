// What a function takes where a handle will do.

import type { Holding } from "../basics.js";
import type { HandleTypes } from "./registry.js";

// `T` is inferred from the brand alone. Otherwise `{ value: 1 }` would pass for a handle on 1.
/** A handle on a `T`, without the members of `T`. */
export type Readable<T> = Holding<T> & NoInfer<HandleTypes<T>["own"]>;

/** The first value of a signal. In an object literal, `this` is the object, and no handle. */
export type Initial<T> = HasValue<T> | (T & ThisType<T>);

/** A `T`, or a handle on one. Read it with `unref`. */
export type HasValue<T> = T | Readable<T>;
