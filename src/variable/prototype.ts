// Completes `Variable.prototype`: the methods that build handles, the shared names, and at the very
// end of the chain a Proxy, which only the names that nothing else has can reach.

import { read } from "../graph/evaluate.js";
import type { Producer } from "../graph/nodes.js";
import { graph } from "../graph/state.js";
import { NODE, isHandle } from "../graph/values.js";
import { toRaw } from "../objects/raw.js";
import { pipe, readOnlyView } from "./derived.js";
import { memberOf, sharedMemberOf } from "./members.js";
import { nodeOf } from "./node-info.js";
import { isScalar } from "./operator-nodes.js";
import { OWN_METHODS, Rx } from "./rx.js";
import { sharedNames } from "./shared-names.js";
import { Variable } from "./variable.js";

/** `@@name` is how libraries spell a symbol where they cannot count on having one. */
function isProtocol(key: PropertyKey): boolean {
  return typeof key !== "string" || key === "then" || key.startsWith("@@");
}

const forwarder: ProxyHandler<object> = {
  get(_, key, handle: Variable) {
    // A class's prototype has no node, and tools do look at those.
    const node = isProtocol(key) ? undefined : (nodeOf(handle) as Producer | undefined);
    return node && memberOf(node, key, false);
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
  for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(builders))) {
    define(key, descriptor);
  }
  const { observable } = Symbol as { observable?: symbol };
  if (observable !== undefined) define(observable, { value: builders["@@observable"] });
  // Assigning to one of these names throws, where it would hide the method and change no data.
  for (const name of [...OWN_METHODS, "toJSON"]) define(name, { writable: false });
  // With this here, a constructor's `this[NODE] = node` never gets as far as the Proxy.
  define(NODE, { value: undefined, writable: true });

  sharedNames.forEach((shared, name) => {
    const { own, suitsScalars } = shared;
    Object.defineProperty(own, "value", explainMissingField(name));
    define(name, {
      get(this: Variable): unknown {
        const node = nodeOf(this) as Producer | undefined;
        if (node === undefined || (suitsScalars && isScalar(node))) return own;
        return sharedMemberOf(node, name, shared);
      },
      set(this: Variable, value: unknown): void {
        this.setattr(name, value);
      },
    });
  });
  Object.setPrototypeOf(Variable.prototype, new Proxy(Object.create(null) as object, forwarder));

  // Handles nest: a node that computes a handle follows it. And no value is ever a view.
  graph.resolve = (result) => (isHandle(result) ? read(nodeOf(result)) : toRaw(result));
}
