// Turns the graph's raw events into one `updated` for each handle that really changed.
//
// Events come in the middle of evaluation, may repeat, and may be rolled back. So they only name
// candidates, which are judged once the graph has settled: a new value against the old one, and an
// edit in place against the writes that the door has let through.

import { Flag } from "../graph/flags.js";
import type { OperatorNode, Producer, Reaction } from "../graph/nodes.js";
import { batch, enqueue } from "../graph/queue.js";
import { type Tap, addTap, removeTap } from "../graph/state.js";
import { isObject } from "../graph/values.js";
import { isSame } from "../graph/write.js";
import { listen, walk } from "../objects/index.js";
import { Access, infoOf, peekQuietly, rootAccess } from "../variable/node-info.js";
import { unfuseAsItWas } from "./fused.js";
import { Holders } from "./holders.js";

interface Snapshot {
  readonly value: unknown;
  readonly version: number;
}

/** What has happened since the last delivery. */
class Events {
  /** The objects, and the nodes of signals, with a write that was kept. */
  readonly written = new Set<object>();
  /** Each node as it was before its first change. */
  readonly changed = new Map<Producer, Snapshot>();
  /** The nodes whose objects may have been edited. */
  readonly edited = new Set<Producer>();
  /** The members that were assigned before they were ever read, and so have no old value. */
  readonly assignedUnread = new Set<Producer>();
  /** The nodes that may hold another object than the one they are filed under. */
  readonly misfiled = new Set<Producer>();
}

function parentOf(node: Producer): Producer | undefined {
  const origin = infoOf(node)?.origin;
  return origin?.kind === "member" ? origin.parent : undefined;
}

/** An edit in place updates a handle on stored data. A derived one is updated by running again. */
function isStored(node: Producer): boolean {
  return rootAccess(node) === Access.Writable;
}

function holdsAny(node: Producer, written: Set<object>): boolean {
  // Reading it now also keeps its next recomputation from reporting the same write again.
  const value = peekQuietly(node);
  if (written.size === 0 || !isObject(value)) return false;
  let found = false;
  walk(value, (raw) => !(found ||= written.has(raw)));
  return found;
}

function hasChanged(node: Producer, { value, version }: Snapshot, written: Set<object>): boolean {
  // A rollback may have put it back to before its first value.
  if (node.version < version) return false;
  if (node.version > version || !isSame(value, node.value)) return true;
  return infoOf(node)?.equals === false && written.has(node);
}

/** The nodes that were really updated. */
function judge({ written, changed, edited, assignedUnread }: Events): Set<Producer> {
  const updated = new Set<Producer>();
  for (const node of edited) {
    const parent = assignedUnread.has(node) ? parentOf(node) : undefined;
    const isEdited = holdsAny(node, written) || (parent !== undefined && holdsAny(parent, written));
    // A change inside a member is also one inside all that lead to it.
    for (let at = isEdited ? node : undefined; at; at = parentOf(at)) updated.add(at);
  }
  changed.forEach((snapshot, node) => hasChanged(node, snapshot, written) && updated.add(node));
  return updated;
}

export class Updates implements Tap {
  private readonly tell: (handle: object) => void;
  private readonly isInHook: () => boolean;
  private readonly stopListening: () => void;
  private readonly holders = new Holders();
  /** Each node as it was before it last ran or was written. */
  private readonly snapshots = new WeakMap<Producer, Snapshot>();
  private events = new Events();
  private queued: number = 0;
  /** Unlike a `whenSettled` job, it is dropped when hooks keep setting each other off. */
  private readonly delivery: Reaction = {
    flags: Flag.Reaction,
    deps: undefined,
    cursor: undefined,
    react: () => --this.queued === 0 && this.deliver(),
    abandon: () => --this.queued === 0 && this.forget(),
  };

  constructor(tell: (handle: object) => void, isInHook: () => boolean) {
    this.tell = tell;
    this.isInHook = isInHook;
    this.stopListening = listen((changes) => {
      changes.forEach(({ target }) => this.events.written.add(target));
      this.schedule();
    });
    addTap(this);
  }

  stop(): void {
    removeTap(this);
    this.stopListening();
    this.forget();
  }

  /** From now on, edits inside the value of `node` are noticed by whatever route they come. */
  meet(node: Producer): void {
    if (isStored(node)) this.holders.file(node);
  }

  checking(node: OperatorNode): void {
    if (node.flags & Flag.Fused) unfuseAsItWas(node);
  }

  before(node: Producer): void {
    if (node.handle === undefined) return;
    this.snapshots.set(node, { value: node.value, version: node.version });
    if (!isStored(node)) return;
    this.events.misfiled.add(node);
    this.schedule();
  }

  changed(node: Producer): void {
    // A hook's own writes are not reported, but a recomputation that its reads cause is.
    if (this.isInHook() && (node.flags & Flag.Running) === 0) return;
    this.holders.behind(node).forEach((holder) => this.suspect(holder));
    const snapshot = this.snapshots.get(node);
    if (snapshot === undefined) return;
    this.snapshots.delete(node);
    if (!this.events.changed.has(node)) this.events.changed.set(node, snapshot);
    this.schedule();
  }

  /** The member `node` was assigned, or its object was written through it, changing or not. */
  edited(node: Producer): void {
    if (this.isInHook()) return;
    if (node.version === 0) this.events.assignedUnread.add(node);
    for (let at: Producer | undefined = node; at; at = parentOf(at)) this.events.misfiled.add(at);
    batch(() => this.suspect(node));
  }

  private suspect(node: Producer): void {
    this.events.edited.add(node);
    this.schedule();
  }

  /** Every event queues the delivery, and only the last turn counts: by then the door has spoken. */
  private schedule(): void {
    this.queued++;
    enqueue(this.delivery);
  }

  private forget(): void {
    this.events = new Events();
  }

  private deliver(): void {
    const updated = judge(this.events);
    this.events.misfiled.forEach((node) => this.meet(node));
    this.forget();
    updated.forEach((node) => this.tell(node.handle!));
  }
}
