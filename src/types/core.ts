// The types that the other layers use: options, and the plain forms of handles.

import type { SignalOptions } from "../variable/options.js";
import type { HasValue, Readable } from "./handles.js";

export type { Observer, Subscription } from "../variable/observers.js";
export type { Unwrapped } from "./basics.js";
export type { HasValue, Readable };

/** The long form of `linkedSignal`. */
export interface LinkedSignalOptions<S, T> extends SignalOptions<NoInfer<T>> {
  /** The value is computed afresh when this changes. */
  source: Readable<S> | (() => HasValue<S>);
  /** Gets the source's value and, after the first time, the last source and value. */
  computation: (source: S, previous: { source: S; value: NoInfer<T> } | undefined) => HasValue<T>;
}
