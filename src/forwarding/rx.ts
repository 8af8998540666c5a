// `handle.rx`: every method in the handle's own meaning, whatever the value has.

import { format } from "../variable/format.js";
import { nodeOf } from "../variable/node-info.js";
import type { Computed, Variable } from "../variable/variable.js";
import { callValue, catching, lengthOf, resultOf } from "./derived.js";
import { sharedNames } from "./shared-names.js";

/** The methods that are the handle's under their plain name too. */
export const OWN_METHODS = [
  "peek",
  "subscribe",
  "unsubscribe",
  "notify",
  "observe",
  "unobserve",
  "addName",
  "asReadonly",
  "getattr",
  "getitem",
  "setattr",
  "setitem",
  "mutate",
  "pipe",
] as const;

type Method = (this: Variable, ...args: unknown[]) => unknown;

export class Rx {
  readonly #handle: Variable;

  constructor(handle: Variable) {
    this.#handle = handle;
  }

  len(): Computed {
    return lengthOf(nodeOf(this.#handle));
  }

  call(...args: unknown[]): Computed {
    return callValue(nodeOf(this.#handle), args);
  }

  catch(fallback: unknown): Computed {
    return catching(nodeOf(this.#handle), fallback);
  }

  result(): Computed {
    return resultOf(nodeOf(this.#handle));
  }

  format(spec?: unknown): string {
    return format(nodeOf(this.#handle), spec);
  }

  static {
    const define = (name: PropertyKey, find: (handle: Variable) => Method): void => {
      function value(this: Rx, ...args: unknown[]): unknown {
        return find(this.#handle).apply(this.#handle, args);
      }
      Object.defineProperty(this.prototype, name, { value, configurable: true, writable: true });
    };
    for (const name of OWN_METHODS) define(name, (handle) => Reflect.get(handle, name) as Method);
    sharedNames.forEach(({ own }, name) => define(name, () => own));
  }
}
