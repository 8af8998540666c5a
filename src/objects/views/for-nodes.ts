// Running a method for a handle's node, which gets raw objects, and caches what it gives.

import type { Producer } from "../../graph/nodes.js";
import { isFunction, isList } from "../../graph/values.js";
import type { Frame } from "../calls/frame.js";
import { reusable } from "../calls/iterators.js";
import { readMember } from "../calls/members.js";
import { runOnViews } from "../calls/on-views.js";
import { Role } from "../calls/plan.js";
import { type Profile, Way } from "../calls/profile.js";
import { readEntry } from "../calls/properties.js";
import { runMethod, toQueryArgument } from "../calls/run.js";
import { isCollection, isMap } from "../kinds.js";
import { ABSENT } from "../slots.js";
import { trackContents } from "../tracking/contents.js";
import { foundIn } from "../tracking/indexing.js";
import { type Tracker, trackerOf } from "../tracking/tracker.js";
import { givingValues } from "../writes/mutators.js";
import { makeSearchable } from "../writes/prepare.js";
import { TESTS, givesPart, queryOnView } from "./built-ins.js";

/** Whether only a frame can show what a call does. */
export function needsFrame({ role, isGuessed }: Profile, args: unknown[]): boolean {
  return role > Role.Command || (isGuessed && args.length > 1);
}

/** Runs a method for the running node, which has read `target` from `node`. It must be no command. */
export function runForNode(
  target: object,
  profile: Profile,
  args: unknown[],
  frame: Frame | undefined,
  node?: Producer,
): unknown {
  const { fn, role, way } = profile;
  if (role === Role.Arithmetic && args.length < 2)
    return fn.apply(trackContents(target, node), args.map(toQueryArgument));
  const tracker = trackerOf(target);
  if (way !== Way.BuiltIn) return reusable(runMethod(tracker, profile, args, frame));
  if (role === Role.Query) return query(tracker, profile, args, node);
  return runOnViews(tracker, { fn: () => queryOnView(tracker, profile, args), args: [] }, frame);
}

function query(tracker: Tracker, { fn, name }: Profile, args: unknown[], node?: Producer): unknown {
  const { raw } = tracker;
  // Lookups depend on one key, like members. Any other built-in may read anything.
  const [first] = args;
  makeSearchable(tracker, first);
  if (name === "has" && isCollection(raw)) return readEntry(tracker, first) !== ABSENT;
  if (name === "at" && isList(raw)) return readMember(raw, first, true);
  if (name === "get" && isMap(raw)) return readMember(raw, first, true);
  if (TESTS.has(name) && isFunction(first)) args = [givingValues(first), ...args.slice(1)];
  const result = fn.apply(trackContents(raw, node), args);
  return givesPart(tracker, name, result) ? foundIn(tracker, result) : reusable(result);
}
