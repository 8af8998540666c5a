// Keeping views out of the data.

import { isObjectOrFunction } from "../../graph/values.js";
import { stripViews, unwrap, unwrapTop } from "../tracking/raw.js";
import type { Tracker } from "../tracking/tracker.js";
import { currentCall } from "./door.js";

/** The functions that came into some data as values, such as listeners, and so are no methods. */
export const storedCallbacks = new WeakSet<object>();

/**
 * Makes `value` fit to store: free of views. A method goes on using what it has stored, and must
 * still write through the views in it, so those stay until the method ends.
 */
export function prepare<T>(value: T): T {
  if (!isObjectOrFunction(value)) return value;
  const call = currentCall();
  const stored = unwrap(value, call && (call.stored ??= new Set()));
  if (typeof value === "function" && stored === value) storedCallbacks.add(value);
  return stored;
}

/** Readies a container that may have been built from views for a search by identity. */
export function makeSearchable(tracker: Tracker, key: unknown): void {
  if (!isObjectOrFunction(key)) return;
  if (currentCall()?.stored?.has(tracker.raw)) stripViews(tracker.raw);
  else if (!tracker.isSearchable) unwrapTop(tracker.raw);
  tracker.isSearchable = true;
}
