// Handles that outlast the cell that made them.

import { type Computed, Signal, computed, signal } from "../../api/handles.js";
import { accessOf, readOnlyError } from "../../forwarding/access.js";
import { untracked } from "../../graph/links.js";
import type { ValueNode } from "../../graph/nodes.js";
import { batch } from "../../graph/queue.js";
import { type Handle, isHandle, isObject, reject } from "../../graph/values.js";
import { toRaw } from "../../objects/index.js";
import type { Readable } from "../../types/core.js";
import { derivesFrom } from "../../variable/derives-from.js";
import { Access, infoOf, isSignalNode, nodeOf, peekQuietly } from "../../variable/node-info.js";
import { follow } from "../../variable/storage.js";
import { type Fingerprint, fingerprintOf, isSameFingerprint } from "./fingerprint.js";
import { isResource } from "../reading/loading.js";
import { noteComputations, overrideOf, restoreOverride } from "./overrides.js";
import { type Runners, runnersOf, stopRunners } from "./runners.js";

const byName = new Map<string, Definition>();
const byHandle = new WeakMap<object, Definition>();

function isAssignable(handle: Handle, met = new Set<Handle>()): boolean {
  const followed = byHandle.get(handle)?.followed;
  // Two definitions can follow each other in a ring.
  if (followed !== undefined) return !met.has(handle) && isAssignable(followed, met.add(handle));
  const node = nodeOf(handle);
  const info = infoOf(node);
  if (info?.origin?.kind === "member") return accessOf(info.origin.parent) === Access.Writable;
  return isSignalNode(node) || info?.assign !== undefined;
}

function requireAssignable(action: string, handle: Handle): void {
  if (!isAssignable(handle)) throw readOnlyError(action, nodeOf(handle));
}

/** `given`, which a piece is to write to for the sake of `action`. */
export function targetOf(what: string, action: string, given: unknown): Handle {
  if (!isHandle(given)) reject(what, "a signal or a member of one", given);
  requireAssignable(action, given);
  return given;
}

class Definition {
  readonly handle: Signal<unknown>;
  /** What was given last. */
  source: unknown = undefined;
  /** The handle that was given last, if it was one. */
  followed: Handle | undefined = undefined;
  /** The plain value that was given last, as it was then: writes to members change the value itself. */
  private given: Fingerprint | undefined = undefined;

  constructor(name: string) {
    const handle = signal<unknown>(undefined, { name });
    this.handle = handle;
    byHandle.set(handle, this);
    Object.defineProperty(handle, "value", {
      get: () => Reflect.get(Signal.prototype, "value", handle),
      set: (value: unknown) => this.write(value),
    });
  }

  redefine(next: unknown): void {
    if (next === this.handle) return;
    const last = this.given;
    if (isResource(next) || isResource(this.source)) this.offerReady(isResource(next));
    this.source = next;
    this.followed = isHandle(next) ? next : undefined;
    if (this.followed) noteComputations(this.followed);
    // This tells `at` and `sweep` to put back the value, and not the handle that is held.
    infoOf(nodeOf(this.handle))!.assign = this.followed && ((value) => this.write(value));
    this.given = isHandle(next) ? undefined : fingerprintOf(next);
    if (last && this.given && isSameFingerprint(last, this.given)) return;
    const wasEdited = last !== undefined && isObject(next) && toRaw(next) === this.handle.peek();
    const node = nodeOf(this.handle) as ValueNode;
    if (wasEdited) this.handle.notify();
    // An assignment would take its present value, which each run of the cell would then compound.
    else if (isHandle(next) && derivesFrom(nodeOf(next), node)) follow(node, next);
    else this.store(next);
  }

  /** A call on a handle gives a handle, which `await` would pass at once, ahead of the data. */
  private offerReady(isWanted: boolean): void {
    if (!isWanted) return void Reflect.deleteProperty(this.handle, "ready");
    const ready = (): object => {
      const promise = (this.handle.value as { ready(): Promise<unknown> }).ready();
      const handle = computed(() => promise);
      return Object.defineProperty(handle, "then", { value: promise.then.bind(promise) });
    };
    Object.defineProperty(this.handle, "ready", { value: ready, configurable: true });
  }

  private store(value: unknown): void {
    Reflect.set(Signal.prototype, "value", value, this.handle);
  }

  /** An ordinary signal would stop following, which is the silent cut that `define` is there to prevent. */
  private write(value: unknown): void {
    const { followed } = this;
    if (followed === undefined || value === followed) return this.store(value);
    requireAssignable("set the value", this.handle as unknown as Handle);
    followed.value = value;
  }
}

function runnersUnder(source: unknown): Runners {
  return runnersOf(source, (handle) => byHandle.has(handle));
}

/** The runners under `old` that no definition has now, if `next` brings another in their place. */
function superseded(old: unknown, next: unknown): Runners {
  const runners = runnersUnder(old);
  if (runners.size === 0) return runners;
  // An edit that only stops reading a resource leaves it to the cell that made it.
  if ([...runnersUnder(next).keys()].every((runner) => runners.has(runner))) return new Map();
  for (const { source } of byName.values()) {
    for (const runner of runnersUnder(source).keys()) runners.delete(runner);
  }
  return runners;
}

/**
 * Runs `redefine`, and gives the defined linked signals their overrides back. The one that is being
 * defined needs only compute what it did. Another needs `definition` to hold what it did too, as when
 * a list of choices is built anew.
 */
function keepingOverrides(definition: Definition, redefine: () => void): void {
  const held = [...byName.values()].flatMap((owner) => {
    const override = owner.followed && overrideOf(owner.followed);
    return override ? [{ owner, override }] : [];
  });
  const node = nodeOf(definition.handle);
  const before = node.value;
  redefine();
  const isUnchanged = (): boolean =>
    isSameFingerprint(fingerprintOf(before), fingerprintOf(peekQuietly(node)));
  for (const { owner, override } of held) {
    if (owner.followed)
      restoreOverride(owner.followed, override, () => owner === definition || isUnchanged());
  }
}

/**
 * The one lasting handle of this name, so that running a cell again does not cut off the cells that
 * depend on it. Given a handle, it now follows that one, and passes writes on to it. Given a plain
 * value it is a signal, which keeps its present value unless the value given differs from last time's.
 * A `linkedSignal` keeps its override if it computes the same value as last time.
 * A resource, an effect or a paced handle that gives way to another is disposed.
 *
 * @example
 * const rate = define("rate", 0.05);
 * const interest = define("interest", rate.mul(1000));
 * define("interest", rate.mul(2000)); // interest.value is now 100
 */
export function define<T>(
  name: string,
  source: Readable<T> & Pick<Signal<unknown>, "mutate">,
): Signal<T>;
export function define<T>(name: string, source: Readable<T>): Computed<T>;
export function define<T>(name: string, value: T): Signal<T>;
export function define(name: string, given: unknown): unknown {
  if (typeof name !== "string") reject("define's first argument", "a name", name);
  if (arguments.length < 2) throw new TypeError(`define("${name}") needs a value or a handle too`);
  const definition = byName.get(name) ?? new Definition(name);
  byName.set(name, definition);
  const replace = (): void => {
    const old = definition.source;
    keepingOverrides(definition, () => definition.redefine(given));
    stopRunners(superseded(old, given), name);
  };
  batch(() => untracked(replace));
  return definition.handle;
}
