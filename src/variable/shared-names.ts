// The names that a handle shares with its value: the operators, `set`, `update` and `at`. Called,
// they run the value's own method if it has one, and else the handle's.

import { untracked } from "../graph/links.js";
import { nameOf } from "../graph/names.js";
import type { Producer } from "../graph/nodes.js";
import { stoppable } from "../graph/owner.js";
import { isFunction, isHandle, isList, requireFunction } from "../graph/values.js";
import { Kind, kindOf } from "../objects/kinds.js";
import { definedOperator } from "../operators/defined.js";
import { ownMethod } from "../operators/dispatch.js";
import { plain } from "../operators/equality.js";
import { type OperatorName, operators } from "../operators/table.js";
import { accessOf, assignForNow, notify, peekQuietly } from "./access.js";
import { callMethod } from "./calls.js";
import { requireIndex } from "./invoke.js";
import { Access, infoOf, nodeOf } from "./node-info.js";
import { arityError, builderFor, takesArguments } from "./operator-nodes.js";
import type { Computed, Variable } from "./variable.js";

export interface SharedName {
  /** The handle's own meaning, with the handle as `this`. */
  readonly own: (this: Variable, ...args: unknown[]) => unknown;
  /** The meaning of `handle.name(…)`, for a value that may have a method of this name. */
  readonly yielding: (node: Producer, args: unknown[]) => unknown;
  /** Whether `own` is also right for every scalar, so that scalars need no `yielding`. */
  readonly suitsScalars: boolean;
}

function forward(parent: Producer, key: string, args: unknown[]): Computed {
  return callMethod({ parent, key, isItem: false }, args);
}

function sharedOperator(name: OperatorName): SharedName {
  const operator = operators[name];
  const buildOwn = builderFor(name, operator, false);
  const buildYielding = builderFor(name, operator, true);
  return {
    suitsScalars: true,
    own(first, second) {
      const count = arguments.length;
      if (!takesArguments(operator, count)) throw arityError(name, operator, count);
      return buildOwn(nodeOf(this), first, second);
    },
    yielding(node, args) {
      const fits = takesArguments(operator, args.length);
      const access = accessOf(node);
      const isDerived = access === Access.Derived;
      // A derived value is not evaluated for this, but a Set in its cache is reason to refuse now.
      const value = !isDerived
        ? peekQuietly(node)
        : node.value instanceof Set
          ? node.value
          : undefined;
      if (ownMethod(value, name) === undefined) {
        if (fits) return buildYielding(node, args[0], args[1]);
        if (!isDerived && value !== null && value !== undefined)
          throw arityError(name, operator, args.length);
      } else if (fits && !operator.universal) {
        // Where no command can run, a method with hidden state can only be meant as the operator.
        const isOperator = access === Access.ReadOnly && kindOf(value as object) === Kind.Private;
        if (isOperator || definedOperator(value as object, name))
          return buildOwn(node, args[0], args[1]);
        const operandNames = (): (string | undefined)[] =>
          [node.handle, args[0]].map((operand) =>
            isHandle(operand) ? nameOf(nodeOf(operand)) : undefined,
          );
        const variant = args.length === operator.arity ? operator : operator.withArgument!;
        return callMethod({ parent: node, key: name, isItem: false }, args, {
          name,
          operator: variant,
          operandNames,
        });
      }
      return forward(node, name, args);
    },
  };
}

const set: SharedName = {
  suitsScalars: true,
  own(...args) {
    if (args.length !== 1) throw new TypeError(`set takes 1 argument, got ${args.length}`);
    this.value = args[0];
  },
  yielding: (node, args) =>
    args.length === 1 ? callOwn(set, node, args) : forward(node, "set", args),
};

const update: SharedName = {
  suitsScalars: true,
  own(fn) {
    if (fn === undefined) return notify(nodeOf(this));
    requireFunction("update's argument", fn);
    this.value = untracked(() => (fn as (value: unknown) => unknown)(this.value));
  },
  yielding: (node, args) =>
    ownMethod(peekQuietly(node), "update")
      ? forward(node, "update", args)
      : callOwn(update, node, args),
};

const at: SharedName = {
  suitsScalars: false,
  own(value, fn) {
    if (fn !== undefined) requireFunction("at's second argument", fn);
    let restore: (() => void) | undefined = assignForNow(nodeOf(this), value);
    const end = (): void => {
      const once = restore;
      restore = undefined;
      once?.();
    };
    if (!isFunction(fn)) return stoppable(end);
    try {
      return fn();
    } finally {
      end();
    }
  },
  yielding(node, args) {
    if (args.length === 2 && isFunction(args[1])) return callOwn(at, node, args);
    const isDerived = accessOf(node) === Access.Derived;
    const value = isDerived ? undefined : peekQuietly(node);
    const isSequence = typeof value === "string" || isList(value);
    if (args.length === 1 && (isSequence || isDerived)) {
      if (isSequence) requireIndex(untracked(() => plain(args[0])));
      return forward(node, "at", args);
    }
    // Through a missing object, an index reads as undefined; it must not become the value.
    const readsThroughNull =
      infoOf(node)?.origin?.kind === "member" && (value ?? null) === null && args.length === 1;
    if (ownMethod(value, "at") || isDerived || readsThroughNull) return forward(node, "at", args);
    return callOwn(at, node, args);
  },
};

function callOwn(shared: SharedName, node: Producer, args: unknown[]): unknown {
  return shared.own.apply(node.handle as Variable, args);
}

export const sharedNames: ReadonlyMap<string, SharedName> = new Map([
  ...(Object.keys(operators) as OperatorName[]).map(
    (name) => [name, sharedOperator(name)] as const,
  ),
  ["set", set],
  ["update", update],
  ["at", at],
]);
