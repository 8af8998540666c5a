// One forwarded call: a command, which runs once, or a live query, which follows its inputs.

import { deriveFrom, read, rereadSources } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import { type Producer, UNFIT, ValueNode } from "../graph/nodes.js";
import { graph } from "../graph/state.js";
import {
  type AnyFunction,
  type Handle,
  isAsyncFunction,
  isGeneratorFunction,
  isHandle,
  isList,
  isObject,
  isObjectOrFunction,
  isPromise,
} from "../graph/values.js";
import {
  FINDERS,
  Frame,
  Outcome,
  type Profile,
  Role,
  type Terms,
  Way,
  adviceFor,
  argumentsFor,
  describeCall,
  foundIn,
  hidesState,
  isAnswer,
  isData,
  isReactive,
  knownProfile,
  needsFrame,
  profileOf,
  registry,
  reusable,
  runForNode,
  runGuessed,
  runMethod,
  seemsToWrite,
  toRaw,
  trackContents,
  trackerOf,
  unwrap,
  warnIfForgotten,
} from "../objects/index.js";
import { type Site, applyOperator } from "../operators/dispatch.js";
import { plain, plainNow } from "../operators/equality.js";
import {
  Access,
  type MemberOrigin,
  type NodeInfo,
  hooks,
  infoOf,
  nodeOf,
  peekValue,
} from "../variable/node-info.js";
import { refuseSpread } from "../variable/spreads.js";
import { runGuarded } from "../variable/result.js";
import { Computed, mayHaveKeys } from "../variable/variable.js";
import { warnWhenOutdated } from "./commands.js";
import { InitialValue } from "./initial-value.js";
import { type ArithmeticFinder, methodAt, requireIndex, stringMethod } from "./invoke.js";
import { LIVE, STRICT } from "./terms.js";
import { mutate } from "./writes.js";

export type Callee = Omit<MemberOrigin, "kind">;

/** The operator that a call stands for, when the value's own method shares its name. */
export type OperatorUse = Omit<Site, "callOwn"> & { findArithmetic: ArithmeticFinder | undefined };

/** Thrown on reading the result of a spent call, once that no longer holds. */
export class OutOfDateError extends Error {}

/** One call. It is also the options and the origin of its node. */
export class Call implements NodeInfo {
  readonly kind = "call";
  readonly equals = undefined;
  readonly receiver: Producer;
  readonly name: string;
  readonly edit: NodeInfo["edit"];
  access: Access = Access.Derived;
  home: Producer | undefined = undefined;
  isCopy: boolean = false;
  held: Handle | undefined = undefined;
  /** It has run as a command, and its result is a constant. */
  isCommand: boolean = false;
  private readonly key: unknown;
  private readonly isItem: boolean;
  /** Whether any argument is a handle or a view. */
  private readonly hasLiveArgs: boolean;
  private readonly site: (Site & OperatorUse) | undefined;
  private readonly initial: InitialValue | undefined;
  /** Those of a probe, while that runs. */
  private terms: Terms = LIVE;
  /** What the last run was of, and what it showed. `gaveView`: it gave a part of the data. */
  private target: unknown = undefined;
  private profile: Profile | undefined = undefined;
  private outcome: Outcome = Outcome.Read;
  private gaveView: boolean = false;
  /** Its last run may have had an effect, on these terms, so there must be no other like it. */
  private spentOn: Terms | undefined = undefined;
  /** The method that strings have under its name, once it has been looked up. Null if none will do. */
  private stringMethod: AnyFunction | null | undefined = undefined;

  constructor(
    { parent, key, isItem }: Callee,
    readonly args: unknown[],
    use: OperatorUse | undefined,
  ) {
    this.receiver = parent;
    this.key = key;
    this.isItem = isItem;
    this.name = typeof key === "string" ? key : String(plainNow(key));
    this.edit = infoOf(parent)?.edit;
    this.hasLiveArgs = args.length > 0 && args.some(isLive);
    this.site = use && {
      ...use,
      callOwn: (...call) => this.invoke(...call),
    };
    const initial = args[1];
    const isFilled = isObject(initial) && this.isReduction && !isLive(initial);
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

  get isArithmetic(): boolean {
    return this.profile?.role === Role.Arithmetic;
  }

  get isHarmless(): boolean {
    return this.profile?.role === Role.Query;
  }

  /** Whether it was of a generator that may write, all of whose steps have been taken. */
  get hasDrainedGenerator(): boolean {
    const { profile, isCommand, spentOn } = this;
    return (
      (isCommand || (!!spentOn && seemsToWrite(profile!.fn))) &&
      !!profile &&
      isGeneratorFunction(profile.fn)
    );
  }

  private get isReduction(): boolean {
    return this.name === "reduce" || this.name === "reduceRight";
  }

  private get findsPart(): boolean {
    return FINDERS.has(this.name) || this.name === "subarray";
  }

  /** Notes that this is a built-in query, and so, by its name, gives an element or a copy. */
  asBuiltIn(): Computed {
    const { findsPart, isReduction } = this;
    const [, initial] = this.args;
    this.isCopy = !findsPart && !(isReduction && (initial == null || isObject(initial)));
    // What is built on a number or a string can lead to no stored object.
    if (this.isCopy && isReduction) this.home = undefined;
    return this.asQuery(findsPart);
  }

  gavePart(result: object): boolean | undefined {
    const { profile, target } = this;
    if (profile === undefined) return undefined;
    if (result === target || this.gaveView) return true;
    const { way, role, fn } = profile;
    if (way === Way.BuiltIn && role === Role.Command) return this.name !== "splice";
    if (way === Way.BuiltIn) return this.isReduction ? undefined : this.findsPart;
    if (role === Role.Arithmetic || way === Way.Reactive) return false;
    // Whatever a method on views has taken from its data has been asked for a view.
    if (way === Way.Views) return registry.has(result) && undefined;
    if (this.isCommand || this.spentOn) return hidesState(target as object) || undefined;
    // A query may be repeated, and does not make the same thing twice.
    return untracked(() => fn.apply(target, this.args.map(plain))) === result;
  }

  applyToString(text: string): unknown {
    const { key, args } = this;
    if (this.stringMethod === undefined) {
      // These two need more than the call: a check of the index, and an array for the iterator.
      const fits = key === this.name && key !== "at" && key !== "matchAll" && args.every(isInert);
      this.stringMethod = (fits && stringMethod(this.name)) || null;
    }
    const fn = this.stringMethod;
    if (fn === null) return UNFIT;
    try {
      return args.length === 0 ? fn.call(text) : fn.apply(text, args);
    } catch {
      return UNFIT;
    }
  }

  private compute(previous: unknown): unknown {
    const target = read(this.receiver);
    const args = this.hasLiveArgs ? this.args.map(plain) : this.args;
    // A derived receiver may be another object by now, which has not had the call.
    if (this.spentOn && (this.spentOn.mayWrite || target === this.target))
      return this.repeat(target, args, previous);
    this.spentOn = undefined;
    const { site } = this;
    if (site === undefined && !isData(target)) return this.callOnPrimitive(target, args);
    const known = this.isArithmetic && site?.findArithmetic?.(target);
    if (known) {
      // An operand that is a handle has been tracked with its contents.
      const operand = this.hasLiveArgs ? args[0] : trackContents(args[0]);
      return known.call(trackContents(target, this.receiver), operand);
    }
    const gaveTarget = target === previous && target === this.target;
    this.target = target;
    this.profile = undefined;
    this.outcome = Outcome.Read;
    try {
      return site ? applyOperator(site, target, args[0]) : this.callOnData(target as object, args);
    } catch (error) {
      // It gave its receiver and wrote nothing, and now it writes: a command that had nothing to do.
      if (gaveTarget && (this.outcome as Outcome) === Outcome.Refused) return target;
      throw error;
    }
  }

  /** For a spent call. Throws, unless a run on a view shows that its state is not hidden after all. */
  private repeat(target: unknown, args: unknown[], previous: unknown): unknown {
    const [old, profile, { name }] = [this.target as object, this.profile!, this];
    if (
      profile.mayTakeView &&
      !isPromise(previous) &&
      isObject(target) &&
      knownProfile(target, name) === profile
    ) {
      const frame = new Frame(target, profile, STRICT);
      const run = runGuarded(() => runGuessed(trackerOf(target), profile, args, true, frame));
      if (run.ok && frame.outcome === Outcome.Read) return unwrap(run.value);
    }
    // The links stay, so that a reader who makes the call afresh hears of each later change.
    trackContents(target);
    rereadSources(graph.consumer as ValueNode);
    const operator = this.site === undefined ? "" : `rx.${name}() for the operator, `;
    throw new OutOfDateError(
      `The result of ${describeCall(old, name)} is out of date, and the call may not be safe to repeat; ` +
        `use ${operator}pipe() for a live query, or mutate() for a command; ${adviceFor(old, name)}`,
    );
  }

  private callOnPrimitive(target: unknown, args: unknown[]): unknown {
    if (target === null || target === undefined) return undefined;
    const { key } = this;
    if (key === "at" && typeof target === "string") requireIndex(args[0]);
    const fn = typeof target === "string" && key === this.name && stringMethod(this.name);
    return reusable((fn || methodAt(target, plain(key), this.isItem)).apply(target, args));
  }

  private callOnData(target: object, args: unknown[]): unknown {
    const key = plain(this.key);
    const fn = methodAt(target, key, this.isItem);
    const name = typeof key === "symbol" ? key : String(key);
    if (this.initial === undefined || !isList(target)) return this.invoke(target, name, fn, args);
    return this.initial.lendTo((initial) => this.invoke(target, name, fn, [args[0], initial]));
  }

  private invoke(target: object, name: PropertyKey, fn: AnyFunction, args: unknown[]): unknown {
    const profile = (this.profile = profileOf(target, name, fn));
    const frame = needsFrame(profile, args) ? new Frame(target, profile, this.terms) : undefined;
    let result: unknown;
    warnIfForgotten(target, profile);
    if (name === "at" && profile.way === Way.BuiltIn && isList(target)) requireIndex(args[0]);
    if (profile.role === Role.Command) throw LIVE.refusal(target, profile);
    try {
      result = runForNode(target, profile, argumentsFor(profile, args), frame, this.receiver);
    } finally {
      this.outcome = frame?.outcome ?? Outcome.Read;
      // What an async method does after its first `await` is not known yet.
      if (this.outcome === Outcome.Hidden || (frame && isPromise(result)))
        this.spentOn = this.terms;
    }
    this.gaveView = false;
    this.held = undefined;
    if (!isObjectOrFunction(result) || profile.role === Role.Arithmetic) return result;
    if (isHandle(result)) return (this.held = result);
    if (target !== toRaw(result) && this.home && hidesState(target))
      foundIn(trackerOf(target), result);
    if (frame === undefined) return result;
    this.gaveView = isReactive(result);
    return isPromise(result) ? result.then((value) => unwrap(value)) : unwrap(result);
  }

  /** Makes the first run now, and gives a handle on a command's result or on the live query. */
  probe(terms: Terms, access: Access): Computed {
    const node = this.createNode();
    this.terms = terms;
    try {
      peekValue(node);
    } catch (error) {
      // The error of a query on a derived value waits until that is read.
      if (access !== Access.Derived || this.outcome >= Outcome.Wrote) throw error;
    } finally {
      this.terms = LIVE;
    }
    const [result, target, profile] = [node.value, this.target as object, this.profile!];
    // An async method with hidden state reports again when it ends, which would outdate its promise.
    const isLate = this.outcome === Outcome.Hidden && isPromise(result);
    if (this.outcome !== Outcome.Wrote && !isLate)
      return new Computed(node, undefined, this.gaveView);
    if (profile.way === Way.Views && !profile.canAnswer && !isAsyncFunction(profile.fn))
      profile.role = Role.Action;
    if (!isAnswer(result, target)) return this.finish(result, access);
    const inputs = [this.receiver, ...this.args.filter(isHandle).map(nodeOf)];
    warnWhenOutdated(node, target, profile.name, inputs);
    return this.finish(result, access, node);
  }

  /** Runs a method that is known to be a command. */
  runOnce(target: object, profile: Profile): Computed {
    const args = this.hasLiveArgs ? this.args.map(plainNow) : this.args;
    for (const arg of args) refuseSpread(arg, this.receiver);
    this.target = target;
    this.profile = profile;
    const tracker = trackerOf(target);
    const result = untracked(() => runMethod(tracker, profile, argumentsFor(profile, args)));
    return this.finish(
      profile.way === Way.Trusted ? foundIn(tracker, result) : result,
      Access.Writable,
    );
  }

  /** Runs a command of a class or a function, which is no data and has no tracker. */
  runOnFunction(target: object, { fn }: Profile): Computed {
    this.target = target;
    const result = mutate(this.receiver, () => fn.apply(target, this.args.map(plain)));
    return this.finish(result, Access.Writable);
  }

  /** A handle on a command's result. If that is the receiver's own object, commands chain on it. */
  finish(result: unknown, access: Access = Access.Derived, monitor?: ValueNode): Computed {
    this.isCommand = true;
    this.spentOn = undefined;
    if (result === this.target && access !== Access.Derived) {
      this.access = access;
      this.home = undefined;
    }
    if (this.target !== undefined) hooks.active?.edited(this.receiver.handle!);
    const compute = (): unknown => (monitor && read(monitor), result);
    return new Computed(
      new ValueNode(isPromise(result) ? result : undefined, compute, this),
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
