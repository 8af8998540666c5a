// What goes on working though nothing reads it: resources, paced handles, effects and scopes.
// Each run of a cell makes its own, so `define` stops those of the run before.

import { Link, type Producer, sourcesOf } from "../../graph/nodes.js";
import { Owner, type Stoppable } from "../../graph/owner.js";
import { Supervisor } from "../../graph/supervisor.js";
import { DISPOSE, isHandle } from "../../graph/values.js";
import { nodeOf, peekQuietly } from "../../variable/node-info.js";
import { dataOf, isResourceState, markAsReplaced } from "../reading/loading.js";

/** Each runner, with the node that holds its value if it has one. */
export type Runners = Map<Stoppable, Producer | undefined>;

function runnerAt(node: Producer): Stoppable | undefined {
  const { handle, subs } = node;
  if (handle !== undefined && Object.hasOwn(handle, DISPOSE)) return handle as Stoppable;
  if (!isResourceState(node)) return undefined;
  // The effect that starts a resource's loads is the first to subscribe to its state.
  return subs instanceof Link && subs.target instanceof Supervisor ? subs.target : undefined;
}

/** The runners that `given` is or reads, short of the handles that are `isDefined`. */
export function runnersOf(given: unknown, isDefined: (handle: object) => boolean): Runners {
  if (given instanceof Owner) return new Map([[given, undefined]]);
  const runners: Runners = new Map();
  const root = dataOf(given);
  const reached = new Set(isHandle(root) ? [nodeOf(root)] : []);
  for (const node of reached) {
    if (node.handle !== undefined && isDefined(node.handle)) continue;
    // A node has no sources before its first run.
    if (node.version === 0) peekQuietly(node);
    const runner = runnerAt(node);
    if (runner !== undefined) runners.set(runner, node);
    for (const source of sourcesOf(node)) reached.add(source);
  }
  return runners;
}

/** Outputs that still read one of `runners` then say that `name` has replaced it. */
export function stopRunners(runners: Runners, name: string): void {
  for (const [runner, node] of runners) {
    if (node !== undefined) markAsReplaced(node, name);
    runner.dispose();
  }
}
