// Turns the graph's raw events into one `updated` for each handle that really changed.
//
// Events come in the middle of evaluation, may repeat, and may be rolled back. So they only name
// candidates, which are judged once the graph has settled.

import { Flag } from "../graph/flags.js";
import type { Producer, Reaction } from "../graph/nodes.js";
import { batch, enqueue } from "../graph/queue.js";
import { type Tap, addTap, removeTap } from "../graph/state.js";
import { isObject } from "../graph/values.js";
import { isSame } from "../graph/write.js";
import { listen } from "../objects/door.js";
import { walk } from "../objects/raw.js";
import { peekQuietly } from "../variable/access.js";
import { infoOf } from "../variable/node-info.js";

interface Snapshot {
  readonly value: unknown;
  readonly version: number;
  readonly time: number;
}

function parentOf(node: Producer): Producer | undefined {
  const origin = infoOf(node)?.origin;
  return origin?.kind === "member" ? origin.parent : undefined;
}

export class Updates implements Tap {
  private readonly tell: (handle: object) => void;
  private readonly isInHook: () => boolean;
  private readonly stopListening: () => void;
  /** Counts the batches of writes that passed the door and were kept. */
  private time: number = 0;
  /** When each object, or each signal's node, was last written. */
  private readonly writtenAt = new WeakMap<object, number>();
  /** The time up to which the edits inside a node's value are accounted for. */
  private readonly judgedAt = new WeakMap<Producer, number>();
  /** The nodes whose last edit changed something. */
  private readonly reallyEdited = new WeakSet<Producer>();
  /** Each node as it was before it last ran, or before it became a candidate. */
  private readonly snapshots = new WeakMap<Producer, Snapshot>();
  private readonly changedNodes = new Set<Producer>();
  private readonly editedNodes = new Set<Producer>();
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
      this.time++;
      changes.forEach(({ target }) => this.writtenAt.set(target, this.time));
    });
    addTap(this);
  }

  stop(): void {
    removeTap(this);
    this.stopListening();
    this.forget();
  }

  before(node: Producer): void {
    if (node.handle === undefined || this.changedNodes.has(node)) return;
    this.snapshots.set(node, { value: node.value, version: node.version, time: this.time });
  }

  changed(node: Producer): void {
    // A hook's own writes are not reported, but a recomputation that its reads cause is.
    const isOwnWrite = this.isInHook() && (node.flags & Flag.Running) === 0;
    if (isOwnWrite || !this.snapshots.has(node)) return;
    this.changedNodes.add(node);
    this.schedule();
  }

  /** The member `node` was assigned, or its object was written through it, changing or not. */
  edited(node: Producer): void {
    if (this.isInHook()) return;
    this.editedNodes.add(node);
    batch(() => this.schedule());
  }

  /** Every event queues the delivery, and only the last turn counts: by then the door has spoken. */
  private schedule(): void {
    this.queued++;
    enqueue(this.delivery);
  }

  private forget(): void {
    this.changedNodes.forEach((node) => this.snapshots.delete(node));
    this.changedNodes.clear();
    this.editedNodes.clear();
  }

  private deliver(): void {
    const updated = new Set<Producer>();
    this.editedNodes.forEach((node) => this.judgeEdit(node, updated));
    this.changedNodes.forEach((node) => this.hasChanged(node) && updated.add(node));
    this.forget();
    updated.forEach((node) => this.judgedAt.set(node, this.time));
    updated.forEach((node) => this.tell(node.handle!));
  }

  private hasChanged(node: Producer): boolean {
    const { value, version, time } = this.snapshots.get(node)!;
    // A rollback may have put it back to before its first value.
    if (node.version < version) return false;
    if (node.version > version || !isSame(value, node.value)) return true;
    return infoOf(node)?.equals === false && (this.writtenAt.get(node) ?? 0) > time;
  }

  private judgeEdit(node: Producer, updated: Set<Producer>): void {
    // An assigned member that was never read has no old value, so its owner's edit must tell.
    const parent = parentOf(node);
    if (node.version === 0 && parent && this.reallyEdited.has(parent)) updated.add(node);
    // Reading it now keeps its next recomputation from reporting the same write again.
    const value = peekQuietly(node);
    if (this.holdsWriteAfter(this.judgedAt.get(node) ?? 0, value)) {
      this.reallyEdited.add(node);
      // A change inside a member is also one inside all that lead to it.
      for (let at: Producer | undefined = node; at; at = parentOf(at)) updated.add(at);
    } else {
      this.reallyEdited.delete(node);
    }
    this.judgedAt.set(node, this.time);
  }

  private holdsWriteAfter(time: number, value: unknown): boolean {
    if (time === this.time || !isObject(value)) return false;
    let found = false;
    walk(value, (raw) => !(found ||= (this.writtenAt.get(raw) ?? 0) > time));
    return found;
  }
}
