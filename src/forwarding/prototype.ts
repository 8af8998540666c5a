// Completes `Variable.prototype`: the methods that build handles, the shared names, and at the very
// end of the chain a Proxy, which only the names that nothing else has can reach.

import { read } from "../graph/evaluate.js";
import type { Producer } from "../graph/nodes.js";
import { graph } from "../graph/state.js";
import { NODE, isHandle, isList } from "../graph/values.js";
import { toRaw } from "../objects/index.js";
import { nodeOf, peekQuietly } from "../variable/node-info.js";
import { PLAIN_TRAPS, Variable } from "../variable/variable.js";
import { warnIfAwaited } from "./commands.js";
import { pipe, readOnlyView } from "./derived.js";
import { membersOfList } from "./loops.js";
import { SHORTCUTS, dotMemberOf, isProtocol, memberOf, setMember } from "./members.js";
import { isScalar } from "./operator-nodes.js";
import { OWN_METHODS, Rx } from "./rx.js";
import { sharedNames } from "./shared-names.js";
import { mutate, notify } from "./writes.js";

const forwarder: ProxyHandler<object> = {
  get(_, key, handle: Variable) {
    // A class's prototype has no node, and tools do look at those.
    const node = key === NODE ? undefined : (nodeOf(handle) as Producer | undefined);
    if (!isProtocol(key)) return node && dotMemberOf(node, key as string);
    if (node && key === "then") warnIfAwaited(node);
    // Only a handle on a list is iterable, so that tools take no other for a collection.
    const isIterable = node && key === Symbol.iterator && isList(peekQuietly(node));
    return isIterable ? () => membersOfList(node) : undefined;
  },
  set(nothing, key, value, handle: Variable) {
    if (typeof key === "symbol" || !isHandle(handle))
      return Reflect.set(nothing, key, value, handle);
    handle.setattr(key, value);
    return true;
  },
  getPrototypeOf: () => Object.prototype,
};

const builders: ThisType<Variable> & Record<PropertyKey, unknown> = {
  get rx(): Rx {
    return new Rx(this);
  },
  getattr(key: unknown): object {
    return memberOf(nodeOf(this), typeof key === "number" ? String(key) : key, false);
  },
  getitem(key: unknown): object {
    return memberOf(nodeOf(this), key, true);
  },
  setattr(key: unknown, value: unknown): void {
    setMember(nodeOf(this), key, false, value);
  },
  setitem(key: unknown, value: unknown): void {
    setMember(nodeOf(this), key, true, value);
  },
  mutate(fn: (value: unknown) => unknown): unknown {
    return mutate(nodeOf(this), fn);
  },
  notify(): void {
    notify(nodeOf(this));
  },
  pipe(fn: unknown, ...args: unknown[]): object {
    return pipe(nodeOf(this), fn, args);
  },
  asReadonly(): object {
    return readOnlyView(nodeOf(this));
  },
  "@@observable"(): object {
    return this;
  },
};

function define(key: PropertyKey, descriptor: PropertyDescriptor): void {
  Object.defineProperty(Variable.prototype, key, {
    ...descriptor,
    enumerable: false,
    configurable: true,
  });
}

/** A scalar's shared name is the bare method. Used as a field, it says why that cannot work. */
function explainMissingField(name: string): PropertyDescriptor {
  const get = (): never => {
    throw new TypeError(`"${name}" is an operator here; use getattr("${name}") for a field`);
  };
  return { get, set: get };
}

export function completePrototype(): void {
  for (const key of Reflect.ownKeys(builders))
    define(key, Object.getOwnPropertyDescriptor(builders, key)!);
  const { observable } = Symbol as { observable?: symbol };
  if (observable !== undefined) define(observable, { value: builders["@@observable"] });
  // Assigning to one of these names throws, where it would hide the method and change no data.
  for (const name of [...OWN_METHODS, "toJSON"]) define(name, { writable: false });
  // With this here, a constructor's `this[NODE] = node` never gets as far as the Proxy.
  define(NODE, { value: undefined, writable: true });

  sharedNames.forEach((shared, name) => {
    const { own, suitsScalars } = shared;
    Object.defineProperty(own, "value", explainMissingField(name as string));
    define(name, {
      get(this: Variable): unknown {
        const node = nodeOf(this) as Producer | undefined;
        if (node === undefined || (suitsScalars && isScalar(node))) return own;
        return dotMemberOf(node, name as string);
      },
      set(this: Variable, value: unknown): void {
        this.setattr(name, value);
      },
    });
  });
  Object.setPrototypeOf(Variable.prototype, new Proxy(Object.create(null) as object, forwarder));

  Object.assign(PLAIN_TRAPS, SHORTCUTS);

  // Handles nest: a node that computes a handle follows it. And no value is ever a view.
  graph.resolve = (result) => (isHandle(result) ? read(nodeOf(result)) : toRaw(result));
}
