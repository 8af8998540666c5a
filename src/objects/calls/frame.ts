// A frame is one running call of code that the library cannot vouch for. It hears of each write before
// that happens, logs what the code wrote and what it had raw, and has one way to finish.

import { Flag } from "../../graph/flags.js";
import type { Consumer, Link } from "../../graph/nodes.js";
import {
  type Callers,
  loopingCallers,
  noteCallers,
  settleChangedReads,
  unnoticedBy,
} from "../../graph/own-changes.js";
import { batch } from "../../graph/queue.js";
import { graph } from "../../graph/state.js";
import { type AnyFunction, isObject, isPromise, isTypedArray } from "../../graph/values.js";
import { type RunningCall, currentCall, running } from "../running.js";
import { trackContents } from "../tracking/contents.js";
import { isReactive, stripViews, toRaw } from "../tracking/raw.js";
import { existingTracker } from "../tracking/tracker.js";
import { beginTrial, logPosition, markAsCaching } from "../writes/door.js";
import { RawAccess, isSmall, revisit } from "../writes/raw-access.js";
import { Snapshots, reportAll } from "../writes/snapshots.js";
import { reusable } from "./iterators.js";
import { Role } from "./plan.js";
import { type Profile, Way, seemsToWrite, usesAssignment } from "./profile.js";
import { Keep, SlotLog } from "./slot-log.js";

/** What a run has shown. Each outranks those before it. */
export const enum Outcome {
  Read,
  /** It had objects raw, and may have changed them. */
  Hidden,
  Wrote,
  /** It was about to write, and was stopped. */
  Refused,
}

/** What a call that a handle makes may do. A call on a view has no terms, and may do anything. */
export interface Terms {
  /** Whether the user is making the call, on data that can be written. */
  readonly mayWrite: boolean;
  /** What becomes of a call on hidden state. A trusted one is taken to change nothing. */
  readonly hidden: "allowed" | "refused" | "trusted";
  /** The names of the operators, each with whether it is a comparison. */
  readonly operators: ReadonlyMap<PropertyKey, boolean>;
  /** For a first run: the frame and the consumers that are making the call. */
  readonly outer?: Frame | undefined;
  readonly callers?: Callers;
  /** Whether it may write to `raw`, or to a signal, though not `mayWrite`. */
  permits?(raw: object | undefined): boolean;
  refusal(raw: object, profile: Profile): Error;
}

/** Queries that write can wake each other. After this many runs of one in a turn, they stop. */
const PATIENCE = 3;

export function currentFrame(): Frame | undefined {
  return currentCall() as Frame | undefined;
}

/** Whether a call gave data, as a query does, and not what commands give. */
export function isAnswer(result: unknown, raw: object): boolean {
  return result !== undefined && toRaw(result) !== raw && !isPromise(result);
}

/** Whether a method's name says that it may be a query, whatever it writes on the way. */
export function isInDoubt(profile: Profile, terms: Terms | undefined, arity: number): boolean {
  const { isNamedQuery, way, name } = profile;
  if (terms === undefined || !profile.isGuessed || profile.role === Role.Action) return false;
  if (!isNamedQuery && (profile.isDisproved || !terms.operators.has(name))) return false;
  // Hidden state may have gained the new instance as a child, so only an operator's use counts.
  const isOperatorUse = arity < 2 && currentFrame()?.host === undefined;
  return way === Way.Views || (profile.canAnswer && (isNamedQuery || isOperatorUse));
}

export class Frame implements RunningCall {
  readonly run: number = graph.run;
  host: Frame | undefined;
  stored: Set<object> | undefined = undefined;
  handles: Set<object> | undefined = undefined;
  /** The function that is running on views now. */
  code: AnyFunction | undefined = undefined;
  /** The objects that it has raw, though all their state can be seen, as they were when it got them. */
  lent: Snapshots | undefined = undefined;
  outcome: Outcome = Outcome.Read;
  /** How often it has called on hidden state. */
  hiddenCalls: number = 0;
  /** Its own, or those of the frame around it. */
  readonly terms: Terms | undefined;
  /** The frame around it, if that wants to hear of its writes. */
  private readonly guard: Frame | undefined;
  private exposed: RawAccess | undefined = undefined;
  /** The computed or effect that tracks what a method reads. */
  private reader: Consumer | undefined = undefined;
  private slots: SlotLog | undefined = undefined;
  /** While it is in doubt: the objects written to, and `undefined` for a signal. */
  private withheld: Set<object | undefined> | undefined = undefined;
  /** For an operator in doubt: what it has written to or got raw, as that was before. */
  private operands: Snapshots | undefined = undefined;

  /** An accessor has no profile. */
  constructor(
    readonly raw: object,
    readonly profile?: Profile,
    private readonly ownTerms?: Terms,
  ) {
    const current = currentFrame();
    const outer = ownTerms === undefined ? current : ownTerms.outer;
    this.host = current?.host;
    this.guard = outer?.terms && outer;
    this.terms = ownTerms ?? outer?.terms;
  }

  noteWrite(raw?: object): void {
    if (this.withheld !== undefined) {
      this.withheld.add(raw);
      if (raw !== undefined) this.operands?.take(raw);
      return;
    }
    const terms = this.ownTerms;
    if (terms !== undefined && !terms.mayWrite && !terms.permits?.(raw)) this.refuse();
    this.guard?.noteWrite(raw);
    if (this.outcome < Outcome.Wrote) this.outcome = Outcome.Wrote;
  }

  noteSlot(raw: object, key: unknown, before: unknown, after: unknown): void {
    if (this.reader !== undefined) (this.slots ??= new SlotLog()).note(raw, key, before, after);
  }

  /** Call before code gets `raw` and `args` themselves, and may change what no look could find. */
  noteHidden(raw?: object, args: readonly unknown[] = []): void {
    this.hiddenCalls++;
    if (this.withheld === undefined) {
      if (this.ownTerms?.hidden === "refused") this.refuse();
      this.guard?.noteHidden();
      this.outcome ||= Outcome.Hidden;
    }
    if (raw !== undefined) this.expose(raw, args);
  }

  /** Has `raw` and `args` rechecked when the call ends: for a handle, the whole call that it made. */
  private expose(raw: object, args: readonly unknown[]): void {
    for (const root of [raw, ...args]) if (isObject(root)) this.operands?.takeAllIn(root);
    if (this.guard !== undefined && this.ownTerms === undefined)
      return this.guard.expose(raw, args);
    if (this.terms?.hidden !== "trusted") (this.exposed ??= new RawAccess()).add(raw, args);
    if (this.terms !== undefined) trackContents(raw);
  }

  /**
   * Gives `raw` for code to have as it is. What that does to it is found when the call ends. Of a large
   * object only the fields are compared, and the rest is rechecked if the code `acts`.
   */
  lend<T extends object>(raw: T, acts: boolean = false): T {
    const owner = this.host ?? this;
    const lent = (owner.lent ??= new Snapshots());
    // What it reads there is unseen. A method that never gives anything is no reason to run again.
    if (owner.profile?.canAnswer !== false && !isTypedArray(raw)) trackContents(raw);
    if (lent.has(raw) && !acts) return raw;
    this.operands?.takeAllIn(raw);
    if (isSmall(raw)) lent.takeAllIn(raw);
    else if (acts) owner.noteHidden(raw);
    else lent.take(raw);
    return raw;
  }

  private refuse(): never {
    this.outcome = Outcome.Refused;
    throw this.ownTerms!.refusal(this.raw, this.profile!);
  }

  /** Runs `body` as this call, in one batch. In doubt, its writes are judged by what it gives. */
  execute(body: () => unknown, hasViews: boolean, inDoubt: boolean = false): unknown {
    const { consumer, clock } = graph;
    if (hasViews) this.host ??= this;
    const reader = (this.reader =
      this.host === this && this.profile?.isGuessed ? consumer : undefined);
    const start = reader?.cursor;
    const deaf = reader && loopingCallers(this.raw, PATIENCE);
    return batch(() => {
      const outer = running.call;
      let result: unknown;
      running.call = this;
      try {
        if (this.terms === undefined && deaf === undefined) return (result = body());
        // A handle keeps the result, and a generator's body belongs to the call.
        const whole = this.ownTerms && this.profile!.isGuessed ? () => reusable(body()) : body;
        const judged = inDoubt ? () => this.tryOut(whole, hasViews) : whole;
        return (result = deaf === undefined ? judged() : unnoticedBy(deaf, judged));
      } finally {
        running.call = outer;
        this.finish();
        if (reader !== undefined && graph.clock !== clock) this.settleReads(reader, start, result);
      }
    });
  }

  /** Catches up with all that the code did unseen. */
  private finish(): void {
    if (this.stored !== undefined) revisit(this.stored);
    const changed = this.lent?.outdated();
    changed?.forEach(({ raw }) => stripViews(raw));
    if (changed?.length) reportAll(changed);
    const mayHaveWritten = this.outcome !== Outcome.Read || this.terms?.mayWrite !== false;
    if (mayHaveWritten && this.profile?.role !== Role.Arithmetic)
      this.exposed?.reportWithoutLooping(this.raw, this.ownTerms?.callers);
    if (!this.profile?.isNamedQuery) changed?.forEach(({ raw }) => this.noteWrite(raw));
  }

  private settleReads(reader: Consumer, start: Link | undefined, result: unknown): void {
    const isInEffect = (reader.flags & Flag.Reaction) !== 0;
    let keep = isInEffect ? Keep.Unchanged : Keep.All;
    if (this.profile!.isNamedQuery) keep = this.terms ? Keep.Unwritten : Keep.All;
    else if (this.outcome === Outcome.Wrote && this.terms?.mayWrite) keep = Keep.Untouched;
    if (isAnswer(result, this.raw)) {
      const { fn } = this.profile!;
      // What takes no argument and gives no yes or no is asked for something, and not told to do it.
      const isAsked = fn.length === 0 && typeof result !== "boolean";
      const isHelper = (made: object): boolean =>
        made !== toRaw(result) && (usesAssignment(fn) || (isAsked && !existingTracker(made)?.view));
      (this.slots ?? new SlotLog()).settle(reader, start, keep, toRaw(result), isHelper);
      noteCallers(this.raw);
    } else if (!this.terms?.mayWrite) {
      // Through a handle it is a constant, and what it read is of no more use.
      const dropsChanged = isInEffect || keep !== Keep.All;
      settleChangedReads(reader, start, (_, hasChanged) => !(hasChanged && dropsChanged));
    }
  }

  /** Lets `body` do anything. If it turns out no query, its writes are asked for, or taken back. */
  private tryOut(body: () => unknown, canUndo: boolean): unknown {
    const { isNamedQuery } = this.profile!;
    const withheld = (this.withheld = new Set<object | undefined>());
    const position = logPosition();
    const endTrial = canUndo ? beginTrial() : undefined;
    let [isQuery, isRefused] = [false, true];
    if (!isNamedQuery) this.operands = new Snapshots();
    try {
      const result = body();
      isQuery = isNamedQuery ? isAnswer(result, this.raw) : this.learn(result);
      return result;
    } finally {
      this.withheld = this.operands = undefined;
      try {
        if (!isQuery) withheld.forEach((raw) => this.noteWrite(raw));
        if (!isQuery && this.hiddenCalls > 0) this.noteHidden();
        if (isQuery && !this.terms!.mayWrite) markAsCaching(position);
        isRefused = false;
      } finally {
        endTrial?.(!isRefused);
      }
    }
  }

  /** Judges a method with an operator's name by this run. True if it is arithmetic. */
  private learn(result: unknown): boolean {
    const { raw } = this;
    const profile = this.profile!;
    const hasWritten = this.withheld!.has(undefined) || this.operands!.outdated().length > 0;
    // A new value of the same class, or the answer to a comparison.
    const looksRight = this.terms!.operators.get(profile.name)
      ? typeof result === "boolean"
      : isObject(result) &&
        result !== raw &&
        !isReactive(result) &&
        Object.getPrototypeOf(result) === Object.getPrototypeOf(raw);
    if (result === undefined || hasWritten) {
      profile.isDisproved = true;
      if (profile.role === Role.Arithmetic) profile.role = Role.Unknown;
    } else if (looksRight && !seemsToWrite(profile.fn)) {
      profile.role = Role.Arithmetic;
      if (profile.way === Way.Views) profile.way = Way.Trusted;
    }
    return profile.role === Role.Arithmetic;
  }
}
