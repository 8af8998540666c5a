// The names that a handle shares with its value: the operators, `set`, `update` and `at`. Called,
// they run the value's own method if it has one, and else the handle's.

import { untracked } from "../graph/links.js";
import { nameOf } from "../graph/names.js";
import type { Producer } from "../graph/nodes.js";
import { stoppable } from "../graph/owner.js";
import { batch } from "../graph/queue.js";
import {
  isFunction,
  isHandle,
  isList,
  isPlainObject,
  requireFunction,
  typeName,
} from "../graph/values.js";
import { invalidate } from "../graph/write.js";
import {
  Kind,
  classOf,
  classOfObject,
  commandNames,
  declaredAs,
  isSet,
  kindOf,
  takesOneArgument,
  toRaw,
} from "../objects/index.js";
import { definedOperator } from "../operators/defined.js";
import { ownMethod } from "../operators/dispatch.js";
import { plainNow } from "../operators/equality.js";
import { type OperatorName, operators } from "../operators/table.js";
import { Access, infoOf, isSignalNode, nodeOf, peekQuietly } from "../variable/node-info.js";
import type { Computed, Variable } from "../variable/variable.js";
import { accessOf, mayBeStored } from "./access.js";
import { callMethod, targetOf } from "./calls.js";
import { arithmeticFinder, requireIndex } from "./invoke.js";
import { isSkippedOnMiss } from "./misses.js";
import { arityError, builderFor, takesArguments } from "./operator-nodes.js";
import { assignForNow, notify } from "./writes.js";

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
    suitsScalars: !operator.isOnlyCalled,
    own(first, second) {
      const count = arguments.length;
      if (!takesArguments(operator, count)) throw arityError(name, operator, count);
      return buildOwn(nodeOf(this), first, second);
    },
    yielding(node, args) {
      const fits = takesArguments(operator, args.length);
      const isStored = mayBeStored(node);
      // A derived value is not evaluated for this, but a Set in its cache is reason to refuse now.
      const value =
        isStored || commandNames.has(name)
          ? targetOf(node)
          : isSet(node.value)
            ? node.value
            : undefined;
      if (ownMethod(value, name) === undefined) {
        if (fits && isStored && value === undefined) isSkippedOnMiss(node, name);
        if (fits) return buildYielding(node, args[0], args[1]);
        if (isStored && value !== null && value !== undefined)
          throw arityError(name, operator, args.length);
      } else if (fits && !operator.universal) {
        // Where no command can run, a method with hidden state can only be meant as the operator.
        const isOperator =
          kindOf(value as object) === Kind.Private &&
          accessOf(node) === Access.ReadOnly &&
          !operator.isOnlyCalled &&
          !commandNames.has(name);
        if (isOperator || definedOperator(value as object, name))
          return buildOwn(node, args[0], args[1]);
        if (!operator.isOnlyCalled) return callOperator(node, name, args);
      }
      return forward(node, name, args);
    },
  };
}

/** A call of the value's own method, which is the operator again if the value comes to lack it. */
function callOperator(node: Producer, name: OperatorName, args: unknown[]): Computed {
  const operandNames = (): (string | undefined)[] =>
    [node.handle, args[0]].map((operand) =>
      isHandle(operand) ? nameOf(nodeOf(operand)) : undefined,
    );
  const row = operators[name];
  const operator = args.length === row.arity ? row : row.withArgument!;
  return callMethod({ parent: node, key: name, isItem: false }, args, {
    name,
    operator,
    operandNames,
    findArithmetic: arithmeticFinder(name),
  });
}

/** Whether `set(given)` is a call of the value's own method, and does not replace the value. */
function takesSet(value: unknown, given: unknown): boolean {
  const own = ownMethod(value, "set");
  if (own === undefined || given === null || given === undefined || isHandle(given)) return false;
  const raw = toRaw(given);
  // The user's class that has the method counts, so that its subclasses replace one another.
  let type = Object.getPrototypeOf(value) as object | null;
  while (
    type !== null &&
    !classOf(type).isBuiltIn &&
    "set" in (Object.getPrototypeOf(type) ?? {})
  ) {
    type = Object.getPrototypeOf(type) as object;
  }
  const isSameClass = isPlainObject(value)
    ? isPlainObject(raw)
    : Object.prototype.isPrototypeOf.call(type, raw as object);
  if (isSameClass) return false;
  if (takesOneArgument(own) || declaredAs(value as object, "set") === "commands") return true;
  if (isPlainObject(raw) && !classOfObject(value as object).isBuiltIn) {
    console.warn(
      `set() has replaced a ${typeName(value)} by a plain object. Use rx.set for that; to call its own set, pass every argument`,
    );
  }
  return false;
}

const set: SharedName = {
  suitsScalars: true,
  own(...args) {
    if (args.length !== 1) throw new TypeError(`set takes 1 argument, got ${args.length}`);
    this.value = args[0];
  },
  yielding(node, args) {
    if (args.length !== 1) return forward(node, "set", args);
    return takesSet(targetOf(node), args[0])
      ? forward(node, "set", args)
      : asHandle(set, node, args);
  },
};

/** Notifies, and has a computed run again, for what it reads from outside the graph. */
function rerun(node: Producer): void {
  const info = infoOf(node);
  const isPlain = info?.origin === undefined || (info.origin.kind === "call" && !info.gavePart);
  // A linked signal would lose what was written to it.
  const runs = isPlain && !isSignalNode(node) && !(info?.edit && !info.origin);
  batch(() => {
    if (runs) invalidate(node);
    notify(node);
  });
}

const update: SharedName = {
  suitsScalars: true,
  own(fn) {
    if (fn === undefined) return rerun(nodeOf(this));
    requireFunction("update's argument", fn);
    this.value = untracked(() => (fn as (value: unknown) => unknown)(this.value));
  },
  yielding: (node, args) =>
    ownMethod(peekQuietly(node), "update")
      ? forward(node, "update", args)
      : asHandle(update, node, args),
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
    if (args.length === 2 && isFunction(args[1])) return asHandle(at, node, args);
    const isDerived = !mayBeStored(node) || infoOf(node)?.origin?.kind === "call";
    const value = isDerived ? undefined : peekQuietly(node);
    const isSequence = typeof value === "string" || isList(value);
    if (args.length === 1 && (isSequence || isDerived)) {
      if (isSequence) requireIndex(plainNow(args[0]));
      return forward(node, "at", args);
    }
    // Through a missing object, an index reads as undefined; it must not become the value.
    const readsThroughNull =
      infoOf(node)?.origin?.kind === "member" && (value ?? null) === null && args.length === 1;
    if (ownMethod(value, "at") || isDerived || readsThroughNull) return forward(node, "at", args);
    return asHandle(at, node, args);
  },
};

function asHandle(shared: SharedName, node: Producer, args: unknown[]): unknown {
  return shared.own.apply(node.handle as Variable, args);
}

export const sharedNames: ReadonlyMap<PropertyKey, SharedName> = new Map([
  ...(Object.keys(operators) as OperatorName[]).map(
    (name) => [name, sharedOperator(name)] as const,
  ),
  ["set", set],
  ["update", update],
  ["at", at],
]);
