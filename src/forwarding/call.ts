// One forwarded call: a command, which runs once, or a live query, which follows its inputs.

import { deriveFrom, read } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import { type Producer, UNFIT, ValueNode } from "../graph/nodes.js";
import { unnoticedBy } from "../graph/own-changes.js";
import { graph } from "../graph/state.js";
import {
  type AnyFunction,
  type Handle,
  isGeneratorFunction,
  isHandle,
  isList,
  isObject,
  isObjectOrFunction,
  isPromise,
  typeName,
} from "../graph/values.js";
import {
  Hint,
  type Method,
  MethodKind,
  Trait,
  adviceFor,
  canAnswer,
  foundIn,
  hasTrait,
  hidesState,
  isAnswer,
  isData,
  isReactive,
  methodOf,
  registry,
  runMethod,
  toQueryArgument,
  toRaw,
  trackContents,
  trackerOf,
  unwrap,
} from "../objects/index.js";
import { type Site, applyOperator } from "../operators/dispatch.js";
import { plain } from "../operators/equality.js";
import { isContainer } from "../variable/containers.js";
import {
  Access,
  type MemberOrigin,
  type NodeInfo,
  hooks,
  nodeOf,
  peekValue,
} from "../variable/node-info.js";
import { refuseSpread } from "../variable/spreads.js";
import { Computed, mayHaveKeys } from "../variable/variable.js";
import { CallGuard, Finding, type FirstRun } from "./call-guard.js";
import { argumentsFor } from "./callbacks.js";
import { rereadSources, warnWhenOutdated } from "./commands.js";
import { InitialValue } from "./initial-value.js";
import {
  type Invoker,
  invoke,
  knownArithmetic,
  methodAt,
  requireIndex,
  reusable,
  stringMethod,
} from "./invoke.js";
import { currentKey } from "./paths.js";
import { mutate } from "./writes.js";

export type Callee = Omit<MemberOrigin, "kind">;

/** The operator that a call stands for, when the value's own method shares its name. */
export type OperatorUse = Omit<Site, "callOwn">;

const enum Life {
  /** It runs again whenever what it read has changed. */
  Live,
  /** Its last run may have had an effect, so there must be no other on the same object. */
  Spent,
  /** It has run as a command, and its result is a constant. */
  Done,
}

/** Thrown on reading the result of a spent call, once that no longer holds. */
export class OutOfDateError extends Error {}

const PART_FINDERS = /^(get|at|find|findLast|subarray)$/;

/** One call. It is also the options and the origin of its node. */
export class Call implements NodeInfo, Invoker {
  readonly kind = "call";
  readonly equals = undefined;
  readonly receiver: Producer;
  readonly name: string;
  access: Access = Access.Derived;
  home: Producer | undefined = undefined;
  isCopy: boolean = false;
  held: Handle | undefined = undefined;
  private life: Life = Life.Live;
  private readonly key: unknown;
  private readonly isItem: boolean;
  /** Whether any argument is a handle or a view. */
  private readonly hasLiveArgs: boolean;
  private readonly site: Site | undefined;
  private readonly initial: InitialValue | undefined;
  /** Set while the first run is made at the call. */
  private first: FirstRun | undefined = undefined;
  /** What the last run was of, and what it gave. `gaveView`: a part of the data. */
  private target: unknown = undefined;
  private method: Method | undefined = undefined;
  private guard: CallGuard | undefined = undefined;
  private gaveView: boolean = false;
  /** The method that strings have under its name, once it has been looked up. */
  private stringMethod: AnyFunction | undefined = undefined;

  constructor(
    { parent, key, isItem }: Callee,
    readonly args: unknown[],
    use: OperatorUse | undefined,
  ) {
    this.receiver = parent;
    this.key = key;
    this.isItem = isItem;
    this.name = typeof key === "string" ? key : String(currentKey(key));
    this.hasLiveArgs = args.length > 0 && args.some(isLive);
    this.site = use && { ...use, callOwn: (...call) => this.invoke(...call) };
    const initial = args[1];
    const isFilled =
      isObject(initial) && this.isReduction && isContainer(initial) && !isReactive(initial);
    this.initial = isFilled ? new InitialValue(initial) : undefined;
  }

  /** The function of every call's node, which saves each a closure. */
  private static computeRunning(this: void, previous: unknown): unknown {
    return ((graph.consumer as ValueNode).options as Call).compute(previous);
  }

  private createNode(): ValueNode {
    return deriveFrom(this.receiver, Call.computeRunning, this);
  }

  /** A handle on the call as a live query, which runs when it is read. */
  asQuery(hearsDelete: boolean = false): Computed {
    return new Computed(this.createNode(), undefined, hearsDelete);
  }

  get origin(): this {
    return this;
  }

  get isCommand(): boolean {
    return this.life === Life.Done;
  }

  /** Whether it was of a generator that may write, all of whose steps have been taken. */
  get hasDrainedGenerator(): boolean {
    const fn = this.life === Life.Live ? undefined : this.method?.fn;
    return (
      fn !== undefined && isGeneratorFunction(fn) && (this.isCommand || hasTrait(fn, Trait.Writes))
    );
  }

  private get isReduction(): boolean {
    return this.name === "reduce" || this.name === "reduceRight";
  }

  /** Notes that this is a built-in query, and so, by its name, gives an element or a copy. */
  asBuiltIn(): Computed {
    const findsPart = PART_FINDERS.test(this.name);
    const [, initial] = this.args;
    this.isCopy = !findsPart && !(this.isReduction && (initial == null || isObject(initial)));
    // What is built on a number or a string can lead to no stored object.
    if (this.isCopy && this.isReduction) this.home = undefined;
    return this.asQuery(findsPart);
  }

  gavePart(result: object): boolean | undefined {
    const { method, target } = this;
    if (method === undefined) return undefined;
    if (result === target || this.gaveView) return true;
    const { kind, hint, fn } = method;
    if (kind === MethodKind.BuiltIn)
      return this.isReduction ? undefined : PART_FINDERS.test(this.name);
    if (kind === MethodKind.Mutator) return this.name !== "splice";
    if (hint === Hint.Arithmetic || kind === MethodKind.Reactive) return false;
    // Whatever an open method has taken from its data has been asked for a view.
    if (kind === MethodKind.Open) return registry.has(result) && undefined;
    if (this.life !== Life.Live) return hidesState(target as object) || undefined;
    // A query may be repeated, and does not make the same thing twice.
    return untracked(() => fn.apply(target, this.args.map(plain))) === result;
  }

  guardFor(target: object, method: Method): CallGuard {
    return (this.guard = new CallGuard(target, method, this.first));
  }

  applyToString(text: string): unknown {
    const { stringMethod: fn, args } = this;
    if (fn === undefined) return UNFIT;
    try {
      if (args.length === 0) return fn.call(text);
      return args.every(isInert) ? fn.apply(text, args) : UNFIT;
    } catch {
      return UNFIT;
    }
  }

  private compute(previous: unknown): unknown {
    const target = read(this.receiver);
    const args = this.hasLiveArgs ? this.args.map(plain) : this.args;
    if (this.life === Life.Spent) this.renew(target);
    if (typeof target === "string" && this.stringMethod !== undefined)
      return this.stringMethod.apply(target, args);
    const known =
      this.site && this.method?.hint === Hint.Arithmetic && knownArithmetic(target, this.name);
    if (known) return known.call(trackContents(target, this.receiver), toQueryArgument(args[0]));
    return this.perform(target, args, previous);
  }

  private perform(target: unknown, args: unknown[], previous: unknown): unknown {
    if (!isData(target) && this.site === undefined) return this.callOnPrimitive(target, args);
    const isRepeat = target === previous && target === this.target;
    this.target = target;
    this.guard = this.method = undefined;
    try {
      return this.callOnData(target, args);
    } catch (error) {
      // It gave its receiver and wrote nothing, and now it writes: a command that had nothing to do.
      if (isRepeat && this.finding === Finding.Refused) return target;
      throw error;
    } finally {
      if (this.finding === Finding.Unknown) {
        this.life = Life.Spent;
        if (this.first === undefined) this.guard!.rawAccess!.reportWithoutLooping();
      }
    }
  }

  private get finding(): Finding {
    return this.guard?.finding ?? Finding.Query;
  }

  /** Throws, unless the receiver is derived and now another object, which has not had the call. */
  private renew(target: unknown): void {
    if (target !== this.target && !this.guard?.mayWrite) {
      this.life = Life.Live;
      return;
    }
    // The links stay, so that a reader who makes the call afresh hears of each later change.
    rereadSources(graph.consumer as ValueNode);
    const [old, { name }] = [this.target as object, this];
    const operator = this.site === undefined ? "" : `rx.${name}() for the operator, `;
    throw new OutOfDateError(
      `The result of ${typeName(old)}.${name}() is out of date, and the call may not be safe to repeat; ` +
        `use ${operator}pipe() for a live query, or mutate() for a command; ${adviceFor(old, name)}`,
    );
  }

  private callOnPrimitive(target: unknown, args: unknown[]): unknown {
    if (target === null || target === undefined) return undefined;
    const { key } = this;
    if (key === "at" && typeof target === "string") requireIndex(args[0]);
    const fn =
      typeof key === "string" && typeof target === "string" ? stringMethod(key) : undefined;
    // These two need more than the call: a check of the index, and an array for the iterator.
    if (key !== "at" && key !== "matchAll") this.stringMethod = fn;
    return reusable((fn ?? methodAt(target, plain(key), this.isItem)).apply(target, args));
  }

  private callOnData(target: unknown, args: unknown[]): unknown {
    if (this.site !== undefined) return applyOperator(this.site, target, args[0]);
    const key = plain(this.key);
    const fn = methodAt(target, key, this.isItem);
    const name = typeof key === "symbol" ? key : String(key);
    if (this.initial === undefined || !isList(target))
      return this.invoke(target as object, name, fn, args);
    return this.initial.lendTo((initial) => this.invoke(target, name, fn, [args[0], initial]));
  }

  private invoke(target: object, name: PropertyKey, fn: AnyFunction, args: unknown[]): unknown {
    const method = (this.method = methodOf(target, name, fn));
    const result = invoke(target, method, argumentsFor(method, args), this);
    this.gaveView = false;
    this.held = undefined;
    if (!isObjectOrFunction(result) || method.hint === Hint.Arithmetic) return result;
    if (isHandle(result)) return (this.held = result);
    if (target !== toRaw(result) && this.home && hidesState(target))
      foundIn(trackerOf(target), result);
    if (this.guard === undefined) return result;
    this.gaveView = isReactive(result);
    if (!isPromise(result)) return unwrap(result);
    // What an async method does after its first `await` is not known yet.
    this.life = Life.Spent;
    return result.then((value) => unwrap(value));
  }

  /** Makes the first run now, and gives a handle on a command's result or on the live query. */
  runNow(first: FirstRun, target: object): Computed {
    const node = this.createNode();
    this.first = first;
    try {
      peekValue(node);
    } catch (error) {
      // The error of a query on a derived value waits until that is read.
      if (first.access !== Access.Derived || this.finding >= Finding.Command) throw error;
    } finally {
      this.first = undefined;
      const rawAccess = this.method?.hint === Hint.Arithmetic ? undefined : this.guard?.rawAccess;
      if (rawAccess !== undefined) unnoticedBy([node], () => rawAccess.reportWithoutLooping());
    }
    const result = node.value;
    // An async method with hidden state reports again when it ends, which would outdate its promise.
    if (
      this.finding !== Finding.Command &&
      !(this.finding === Finding.Unknown && isPromise(result))
    ) {
      return new Computed(node, undefined, this.gaveView);
    }
    const method = this.method!;
    if (method.kind === MethodKind.Open && !canAnswer(target, method)) method.hint = Hint.Command;
    if (!isAnswer(result, target)) return this.finish(result, first.access);
    const inputs = [this.receiver, ...this.args.filter(isHandle).map(nodeOf)];
    warnWhenOutdated(node, target, method, inputs);
    return this.finish(result, first.access, node);
  }

  /** Runs a method that is known to be a command. */
  runCommand(target: object, method: Method): Computed {
    const args = this.hasLiveArgs ? untracked(() => this.args.map(plain)) : this.args;
    for (const arg of args) refuseSpread(arg, this.receiver);
    this.target = target;
    this.method = method;
    const tracker = trackerOf(target);
    const result = untracked(() => runMethod(tracker, method, argumentsFor(method, args)));
    return this.finish(
      method.kind === MethodKind.Command ? foundIn(tracker, result) : result,
      Access.Writable,
    );
  }

  /** Runs a command of a class or a function, which is no data and has no tracker. */
  runOnFunction(target: object, { fn }: Method): Computed {
    this.target = target;
    const result = mutate(this.receiver, () => fn.apply(target, this.args.map(plain)));
    return this.finish(result, Access.Writable);
  }

  /** A handle on a command's result. If that is the receiver's own object, commands chain on it. */
  private finish(result: unknown, access: Access, monitor?: ValueNode): Computed {
    this.life = Life.Done;
    this.guard = undefined;
    if (result === this.target && access !== Access.Derived) {
      this.access = access;
      this.home = undefined;
    }
    hooks.active?.edited(this.receiver.handle!);
    const compute = (): unknown => (monitor && read(monitor), result);
    return new Computed(
      new ValueNode(undefined, compute, this),
      undefined,
      isObject(result) && mayHaveKeys(result),
    );
  }
}

/** Whether a built-in that gets `arg` runs no code of the user's. */
function isInert(arg: unknown): boolean {
  return !isObjectOrFunction(arg) || arg.constructor === RegExp;
}

function isLive(arg: unknown): boolean {
  return isObjectOrFunction(arg) && (isHandle(arg) || toRaw(arg) !== arg);
}
