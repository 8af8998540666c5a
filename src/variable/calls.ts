// Forwarded calls. A call is a command, which runs once, or a live query, which follows its inputs.

import { deriveFrom, read } from "../graph/evaluate.js";
import { unnoticedBy } from "../graph/own-changes.js";
import { untracked } from "../graph/links.js";
import { ValueNode, sourcesOf } from "../graph/nodes.js";
import { batch } from "../graph/queue.js";
import { graph } from "../graph/state.js";
import {
  type AnyFunction,
  isAsyncFunction,
  isFunction,
  isList,
  isObject,
} from "../graph/values.js";
import { type Guard, currentGuard } from "../objects/door.js";
import { prepare } from "../objects/edits.js";
import { isMutatorName } from "../objects/kinds.js";
import { MethodKind, classifyMethod } from "../objects/methods.js";
import { runMutator } from "../objects/mutators.js";
import { trackContents } from "../objects/contents.js";
import { isReactive } from "../objects/raw.js";
import { trackerOf } from "../objects/tracker.js";
import { Suspects } from "../objects/unseen.js";
import { type Site, applyOperator } from "../operators/dispatch.js";
import { plain } from "../operators/equality.js";
import { accessOf, peekQuietly, readMember, readOnlyError, rootAccess } from "./access.js";
import {
  type CallGuard,
  alternativesTo,
  invoke,
  lazyWriteError,
  missingMethodError,
} from "./invoke.js";
import {
  Access,
  type MemberOrigin,
  type NodeInfo,
  type Origin,
  hooks,
  peekValue,
} from "./node-info.js";
import { runGuarded } from "./result.js";
import { isContainer } from "./containers.js";
import { Seed } from "./seed.js";
import { Computed } from "./variable.js";

type Callee = Omit<MemberOrigin, "kind">;

/** The operator that a call stands for, when the value's own method shares its name. */
export type OperatorUse = Omit<Site, "callOwn">;

/** One run of a call, and what it turned out to do. */
class Attempt implements CallGuard {
  run: number = 0;
  wrote: boolean = false;
  gaveStored: boolean = false;
  /** The objects with hidden state that it reached, if any. */
  hidden: Suspects | undefined = undefined;
  private readonly outer: Guard | undefined;
  private readonly refusal: (() => Error) | undefined;
  private readonly refusesHidden: boolean;

  constructor(
    outer: Guard | undefined,
    refusal: (() => Error) | undefined,
    refusesHidden: boolean,
  ) {
    this.outer = outer;
    this.refusal = refusal;
    this.refusesHidden = refusesHidden;
  }

  onWrite(): void {
    if (this.refusal !== undefined) throw this.refusal();
    this.outer?.onWrite();
    this.wrote = true;
  }

  onHiddenCall(raw: object): void {
    if (this.refusesHidden) this.onWrite();
    this.outer?.onHiddenCall(raw);
    (this.hidden ??= new Suspects()).add(raw);
    trackContents(raw);
  }

  onStoredResult(): void {
    this.gaveStored = true;
  }
}

class Call {
  readonly node: ValueNode;
  readonly origin: Origin;
  private readonly callee: Callee;
  private readonly args: unknown[];
  private readonly name: string;
  private readonly use: OperatorUse | undefined;
  private readonly seed: Seed | undefined;
  /** Set for a first run that is made at the call. */
  private probe: Attempt | undefined = undefined;
  /** The last run may have had an effect, so there must be no other. */
  private isSpent: boolean = false;
  /** What a call on a derived handle last ran on. */
  private lazyTarget: unknown = undefined;
  /** The method has hidden state, but behaved as arithmetic does. */
  private isArithmetic: boolean = false;

  constructor(callee: Callee, args: unknown[], use: OperatorUse | undefined) {
    this.callee = callee;
    this.args = args;
    this.use = use;
    this.name = String(untracked(() => plain(callee.key)));
    const [, initial] = args;
    const isSeeded =
      /^reduce(Right)?$/.test(this.name) && isContainer(initial) && !isReactive(initial);
    this.seed = isSeeded ? new Seed(initial) : undefined;
    this.origin = { kind: "call", receiver: callee.parent, name: this.name, args };
    const info: NodeInfo = { origin: this.origin };
    this.node = deriveFrom(callee.parent, () => this.compute(), info);
  }

  /** Makes the first run now. True if that shows the call to be a command. */
  runNow(access: Access): boolean {
    const { name, callee, node } = this;
    const refusal = (): Error =>
      readOnlyError(`call ${name}()`, callee.parent, alternativesTo(name));
    const isWritable = access === Access.Writable;
    const probe = new Attempt(currentGuard(), isWritable ? undefined : refusal, !isWritable);
    this.probe = probe;
    try {
      peekValue(node);
    } finally {
      this.probe = undefined;
      const { hidden } = probe;
      if (hidden !== undefined && !this.isArithmetic) {
        unnoticedBy(probe.wrote ? [] : [node], () => hidden.reportWithoutLooping());
      }
    }
    if (node.value === peekValue(callee.parent)) this.grant(access);
    else if (probe.gaveStored) this.grant(Access.ReadOnly);
    // An async method with hidden state reports again when it ends, which would outdate its promise.
    return probe.wrote || (probe.hidden !== undefined && node.value instanceof Promise);
  }

  /** Marks the result as stored data, so that a command on it runs or is refused, and is not lost. */
  grant(access: Access): void {
    const info: NodeInfo = { origin: this.origin, access };
    this.node.options = info;
  }

  private compute(): unknown {
    const { name, callee, probe } = this;
    const target = read(callee.parent);
    // On a derived handle, another object has not had the call yet.
    if (this.lazyTarget !== undefined && this.lazyTarget !== target) this.isSpent = false;
    if (this.isSpent) {
      // The links stay, so that a reader who makes the call afresh hears of each later change.
      sourcesOf(this.node).forEach((source) => runGuarded(() => read(source)));
      const live = this.use === undefined ? "" : `rx.${name}() for the operator, `;
      throw new Error(
        `The result of ${name}() is out of date, and the call may not be safe to repeat; ` +
          `use ${live}pipe() for a live query, or mutate() for a command`,
      );
    }
    const attempt = probe ?? new Attempt(undefined, () => lazyWriteError(name), false);
    attempt.run = graph.run;
    if (rootAccess(callee.parent) === Access.Derived) this.lazyTarget = target;
    try {
      const result = this.perform(target, attempt);
      this.isArithmetic = this.use !== undefined && looksArithmetic(this.use, target, result);
      if (!(result instanceof Promise)) return result;
      // What an async method does after its first `await` is not known yet.
      this.isSpent = true;
      return result.then(prepare);
    } finally {
      if (attempt.hidden !== undefined && !this.isArithmetic) {
        this.isSpent = true;
        if (probe === undefined) attempt.hidden.reportWithoutLooping();
      }
    }
  }

  private perform(target: unknown, guard: CallGuard): unknown {
    const { use, callee } = this;
    if (use === undefined && (target === null || target === undefined)) return undefined;
    const args = this.args.map(plain);
    if (use !== undefined) {
      const callOwn: Site["callOwn"] = (...call) => invoke(...call, guard);
      return applyOperator({ ...use, callOwn }, target, args[0]);
    }
    const key = plain(callee.key);
    const method = methodAt(target, key, callee.isItem);
    const name = typeof key === "symbol" ? key : String(key);
    if (this.seed === undefined || !isList(target))
      return invoke(target, name, method, args, guard);
    return this.seed.lendTo((seed) => invoke(target, name, method, [args[0], seed], guard));
  }
}

/** A new value of the same class, or the answer to a comparison. */
function looksArithmetic({ operator }: OperatorUse, target: unknown, result: unknown): boolean {
  if (typeof result === "boolean") return !operator.elementwise;
  if (!isObject(result) || !isObject(target)) return false;
  return result !== target && Object.getPrototypeOf(result) === Object.getPrototypeOf(target);
}

function methodAt(target: unknown, key: unknown, isItem: boolean): AnyFunction {
  const method = plain(readMember(target, key, isItem));
  if (!isFunction(method)) throw missingMethodError(target, key);
  return method;
}

/** The built-in queries that give an element of their object. */
const FINDERS = /^(get|at|find|findLast)$/;

/** The result of a command. If that is the receiver's own object, commands can be chained on it. */
function constant(result: unknown, target: unknown, origin: Origin): Computed {
  const info: NodeInfo = { origin, access: result === target ? Access.Writable : Access.Derived };
  return new Computed(new ValueNode(undefined, () => result, info));
}

/**
 * Calls a method of the value of `callee.parent`. On stored data the call is sorted at once, since
 * a command must not wait to be read. On a derived value it is a live query, and stays lazy.
 */
export function callMethod(callee: Callee, args: unknown[], use?: OperatorUse): Computed {
  const { parent, isItem } = callee;
  const call = new Call(callee, args, use);
  const key = untracked(() => plain(callee.key));
  const name = String(key);
  const access = accessOf(parent);
  // A mutator that nobody reads would be lost in silence, so its name is reason enough to look.
  const target = access !== Access.Derived || isMutatorName(name) ? peekQuietly(parent) : undefined;
  if (target === null || target === undefined) return new Computed(call.node);

  const method = untracked(() => methodAt(target, key, isItem));
  if (!isObject(target)) return new Computed(call.node);
  const tracker = trackerOf(target);
  const kind = classifyMethod(tracker, typeof key === "symbol" ? key : name, method);
  // What an async method writes after its first `await`, no guard can stop.
  const isUnguarded = access === Access.ReadOnly && isAsyncFunction(method);
  if (isUnguarded || (kind === MethodKind.Mutator && access !== Access.Writable)) {
    throw readOnlyError(`call ${name}()`, parent, alternativesTo(name));
  }
  if (kind === MethodKind.Query && access !== Access.Derived && FINDERS.test(name)) {
    call.grant(Access.ReadOnly);
  }
  if (kind === MethodKind.Query || kind === MethodKind.Reactive || access === Access.Derived) {
    return new Computed(call.node);
  }
  return batch(() => {
    let result: unknown;
    if (kind === MethodKind.Mutator) {
      result = runMutator(
        tracker,
        name,
        method,
        untracked(() => args.map(plain)),
      );
    } else if (call.runNow(access)) {
      result = prepare(call.node.value);
    } else {
      return new Computed(call.node);
    }
    hooks.active?.edited(parent.handle!);
    return constant(result, target, call.origin);
  });
}
