// What a user has written over a linked signal, so that it can outlast a cell's next run.

import { type Compute, Failure, type ValueNode } from "../../graph/nodes.js";
import type { Handle } from "../../graph/values.js";
import { infoOf, nodeOf, peekQuietly } from "../../variable/node-info.js";
import { runGuarded } from "../../variable/result.js";
import { readShallow } from "../reading/shown.js";
import { type Fingerprint, fingerprintOf, isSameFingerprint } from "./fingerprint.js";

/** The last run of a linked signal. */
interface Run {
  readonly compute: Compute;
  /** What it gave, as that was then: an edit changes the value itself. */
  computed: Fingerprint;
  /** It was handed an override as `previous`, and gave that back. */
  carriedOverride: boolean;
}

export interface Override extends Omit<Run, "compute"> {
  readonly value: unknown;
}

const runs = new WeakMap<object, Run>();

function matches(value: unknown, fingerprint: Fingerprint): boolean {
  return isSameFingerprint(fingerprintOf(value), fingerprint);
}

/** If `handle` is a linked signal, keeps track of what it computes, which a write would hide. */
export function noteComputations(handle: Handle): void {
  const node = nodeOf(handle) as ValueNode;
  const info = infoOf(node);
  const isLinked = info?.edit !== undefined && info.origin === undefined;
  if (!isLinked || runs.has(handle)) return;
  const run = {
    compute: node.compute!,
    computed: fingerprintOf(node.value),
    carriedOverride: false,
  };
  runs.set(handle, run);
  node.compute = (previous) => {
    const given = node.version > 0 && isOverridden(run, previous) && fingerprintOf(previous);
    const result = run.compute.call(node, previous);
    run.computed = fingerprintOf(readShallow(result));
    run.carriedOverride = given && isSameFingerprint(given, run.computed);
    return result;
  };
}

function isOverridden(run: Run, value: unknown): boolean {
  return !(value instanceof Failure) && (run.carriedOverride || !matches(value, run.computed));
}

/** The override that `handle` holds, if it is a linked signal that has one. */
export function overrideOf(handle: Handle): Override | undefined {
  const run = runs.get(handle);
  const node = nodeOf(handle);
  if (run === undefined || node.version === 0 || !isOverridden(run, node.value)) return undefined;
  // A change that is already due ends it.
  peekQuietly(node);
  return isOverridden(run, node.value) ? { ...run, value: node.value } : undefined;
}

/** Writes `override` to a linked signal that lacks it, if that computes as before and `mayKeep()`. */
export function restoreOverride(handle: Handle, override: Override, mayKeep: () => boolean): void {
  const run = runs.get(handle);
  const node = nodeOf(handle);
  if (run === undefined) return;
  peekQuietly(node);
  if (node.value instanceof Failure || Object.is(node.value, override.value)) return;
  const { value, computed, carriedOverride } = override;
  // The last computation saw the override, so this one is asked the same question.
  const again = carriedOverride && runGuarded(() => readShallow(run.compute.call(node, value)));
  const isSame = again ? again.ok && matches(again.value, computed) : matches(node.value, computed);
  if (isSame && mayKeep()) handle.value = value;
}
