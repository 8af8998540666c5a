// Keeping views out of the data.

import { isObject, isObjectOrFunction } from "../../graph/values.js";
import { currentHost } from "../running.js";
import { stripViews, toRaw, unwrap, unwrapTop } from "../tracking/raw.js";
import type { Tracker } from "../tracking/tracker.js";

/** The functions that came into some data as values, such as listeners, and so are no methods. */
export const storedCallbacks = new WeakSet<object>();

/**
 * Makes `value` fit to store: free of views. A method goes on using what it has stored, and must
 * still write through the views in it, so those stay until the method ends.
 */
export function prepare<T>(value: T): T {
  const host = isObject(value) ? currentHost() : undefined;
  return host === undefined ? asArgument(value) : unwrap(value, (host.stored ??= new Set()));
}

/** `value` free of views at once, for code that may store it. */
export function asArgument<T>(value: T): T {
  if (typeof value === "function" && toRaw(value) === value) storedCallbacks.add(value);
  return unwrap(value);
}

/** Readies a container that may have been built from views for a search by identity. */
export function makeSearchable(tracker: Tracker, key: unknown): void {
  if (!isObjectOrFunction(key)) return;
  if (currentHost()?.stored?.has(tracker.raw)) stripViews(tracker.raw);
  else if (!tracker.isSearchable) unwrapTop(tracker.raw);
  tracker.isSearchable = true;
}
