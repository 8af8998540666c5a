// The terms on which a handle has a user's method run, and what it says when it refuses.

import type { Producer } from "../graph/nodes.js";
import { activeCallers } from "../graph/own-changes.js";
import {
  type Profile,
  type Terms,
  adviceFor,
  currentFrame,
  describeCall,
} from "../objects/index.js";
import { OPERATOR_METHODS } from "../operators/table.js";
import { Access } from "../variable/node-info.js";
import { accessOf, isStoredIn, readOnlyError } from "./access.js";

/** What to do in place of a call that may not write. */
function alternativesTo(target: object, { name, isGuessed }: Profile): string {
  const copying = { sort: "toSorted", reverse: "toReversed", splice: "toSpliced" };
  const copy = Object.hasOwn(copying, name) ? `${copying[name as "sort"]}(), or ` : "";
  const advice = isGuessed ? `; ${adviceFor(target, name)}` : "";
  return `; use ${copy}mutate() or getitem() on a writable handle to change it, or pipe() to derive from it${advice}`;
}

export function refusedCall(receiver: Producer, target: object, profile: Profile): TypeError {
  return readOnlyError(`call ${String(profile.name)}()`, receiver, alternativesTo(target, profile));
}

/** For a run that the graph makes, which may not write at all. */
export const LIVE: Terms = {
  mayWrite: false,
  hidden: "allowed",
  operators: OPERATOR_METHODS,
  refusal: (target, profile) =>
    new TypeError(
      `${describeCall(target, profile.name)} would change its object inside a live query${alternativesTo(target, profile)}`,
    ),
};

/** For an operator or a `reactiveMethod`, which the user has said to be a query. */
export const TRUSTING: Terms = { ...LIVE, hidden: "trusted" };

/** For a run that must be seen whole. */
export const STRICT: Terms = { ...LIVE, hidden: "refused" };

/** For a probe. A copy may write to the stored data that it was made from, `home`, but not to itself. */
export function probeTerms(
  receiver: Producer,
  access: Access,
  target: object,
  home?: Producer,
): Terms {
  const isReadOnly = access === Access.ReadOnly;
  return {
    mayWrite: access === Access.Writable,
    hidden: isReadOnly ? "refused" : "allowed",
    operators: OPERATOR_METHODS,
    outer: currentFrame(),
    callers: activeCallers(),
    permits: (raw) =>
      !isReadOnly &&
      accessOf(home!) === Access.Writable &&
      raw !== target &&
      (!raw || isStoredIn(home!, raw)),
    refusal: isReadOnly ? (raw, profile) => refusedCall(receiver, raw, profile) : LIVE.refusal,
  };
}
