// The public face of a machine: read-only handles, and methods that need no `this`.

import { stoppable } from "../graph/owner.js";
import { isObject, requireFunction } from "../graph/values.js";
import { changeRaw, isOnTrial } from "../objects/index.js";
import { plain } from "../operators/equality.js";
import { computed } from "../api/handles.js";
import type { Machine } from "./machine.js";
import { readinessOf } from "./ready.js";
import { type State, type Step, isLoading } from "./states.js";
import type { ReadonlyResource, Resource } from "./types.js";

const resources = /* @__PURE__ */ new WeakSet<object>();

export function isResource(value: unknown): value is ReadonlyResource<unknown> {
  return resources.has(value as object);
}

function dataOf({ snapshot }: State): unknown {
  if (snapshot.status === "error") throw snapshot.error;
  return snapshot.data;
}

/** `methods` are added to those of every resource, or take their place. */
export function readonlyResource<T>(machine: Machine, methods: object): ReadonlyResource<T> {
  const select = (pick: (state: State) => unknown): { readonly value: unknown } =>
    computed(() => pick(machine.read()));
  const hasValue = select(({ snapshot, hasData }) => hasData && snapshot.status !== "error");
  const resource = Object.freeze({
    data: select(dataOf),
    status: select(({ snapshot }) => snapshot.status),
    previousStatus: select(({ previousStatus }) => previousStatus),
    error: select(({ snapshot }) => snapshot.error),
    isLoading: select(({ snapshot }) => isLoading(snapshot.status)),
    snapshot: select(({ snapshot }) => snapshot),
    hasValue: () => hasValue.value,
    reload: () => machine.reload(),
    ready: readinessOf(machine),
    ...stoppable(() => machine.dispose()),
    ...methods,
  });
  resources.add(resource);
  return resource as unknown as ReadonlyResource<T>;
}

/** `fn` may edit `last` in place. Only a trial can take that back, so only a trial pays for a copy. */
function updateStep(last: unknown, fn: (last: unknown) => unknown): Step {
  const isReported = isOnTrial() && isObject(last);
  const update = (): unknown => plain(fn(last));
  return { status: "local", data: isReported ? changeRaw(last, [], update) : update(), isReported };
}

export function writableResource<T>(machine: Machine): Resource<T> {
  const update = (fn: (last: unknown) => unknown): void => {
    requireFunction("update's argument", fn);
    machine.command(() => updateStep(machine.peek().snapshot.data, fn));
  };
  const set = (value: unknown): void =>
    machine.command(() => ({ status: "local", data: plain(value) }));
  return readonlyResource(machine, { set, update }) as Resource<T>;
}
