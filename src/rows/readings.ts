// What a callback has read for each row, so that a handle's change costs the rows that read it.
//
// A node for each row would cost more than the row. So one probe stands in for all of them in turn,
// and what it has read is filed by source. A callback that reads no handle leaves nothing behind.

import { read } from "../graph/evaluate.js";
import { Flag } from "../graph/flags.js";
import { relink, untracked } from "../graph/links.js";
import { type Link, type Producer, ValueNode } from "../graph/nodes.js";
import { isJournalling } from "../graph/state.js";
import { Fan, type Watch } from "./fan.js";
import { createWitness } from "./stage.js";

interface Readers<Reader> extends Watch {
  readonly readers: Set<Reader>;
}

const NONE: readonly never[] = [];

/** What a callback threw. */
export class Thrown {
  constructor(readonly error: unknown) {}
}

/** A stage's run calls `takeOutdated` before any `run`, and `track` after the last. */
export class Readings<Reader> {
  private readonly probe: ValueNode = new ValueNode(undefined, undefined, undefined);
  private fan: Fan<Readers<Reader>> = new Fan();
  private readonly bySource: Map<Producer, Readers<Reader>> = new Map();
  private readonly byReader: Map<Reader, readonly Readers<Reader>[]> = new Map();
  /** What the last reader read. The next often reads the same, and then shares the array. */
  private latest: readonly Readers<Reader>[] = NONE;
  private witness: ValueNode | undefined = undefined;
  // `call` takes its input and leaves its result here, which saves a closure for each row.
  private callback: ((input: unknown) => unknown) | undefined = undefined;
  private passed: unknown = undefined;

  private readonly call = (): void => {
    try {
      this.passed = this.callback!(this.passed);
    } catch (error) {
      this.passed = new Thrown(error);
    }
    if (this.probe.cursor !== undefined && isJournalling())
      read((this.witness ??= createWitness()));
  };

  constructor() {
    this.probe.flags = Flag.Polls | Flag.Running;
  }

  get isEmpty(): boolean {
    return this.byReader.size === 0;
  }

  /** Adds to `into` the readers of all that has changed. */
  takeOutdated(into: Set<Reader>): Set<Reader> {
    if (this.isEmpty) return into;
    for (const { readers } of untracked(() => this.fan.takeChanged()))
      for (const reader of readers) into.add(reader);
    return into;
  }

  /** Gives the result of `callback`, or a `Thrown`. With `adds`, earlier readings stay too. */
  run<Input>(
    reader: Reader,
    callback: (input: Input) => unknown,
    input: Input,
    adds: boolean = false,
  ): unknown {
    const { probe } = this;
    this.callback = callback as (input: unknown) => unknown;
    this.passed = input;
    relink(probe, this.call);
    const result = this.passed;
    this.passed = undefined;
    if (probe.deps !== undefined) this.file(reader, probe.deps, adds);
    else if (!adds) this.forget(reader);
    return result;
  }

  forget(reader: Reader): void {
    const before = this.isEmpty ? undefined : this.byReader.get(reader);
    if (before === undefined) return;
    this.byReader.delete(reader);
    for (const watch of before) this.leave(watch, reader);
  }

  clear(): void {
    if (this.isEmpty) return;
    this.fan = new Fan();
    this.bySource.clear();
    this.byReader.clear();
  }

  /** Has the running stage depend on all that is filed. */
  track(): void {
    this.probe.deps = this.probe.cursor = this.witness = undefined;
    this.latest = NONE;
    const node = untracked(() => this.fan.link());
    if (node !== undefined) read(node);
  }

  private file(reader: Reader, first: Link, adds: boolean): void {
    const before = this.byReader.get(reader) ?? NONE;
    if (matches(first, before)) return;
    const isShared = !adds && matches(first, this.latest);
    const now = isShared ? this.latest : this.watchesFor(first, adds ? before : NONE);
    for (const watch of now) watch.readers.add(reader);
    for (const watch of before) if (!now.includes(watch)) this.leave(watch, reader);
    this.byReader.set(reader, (this.latest = now));
  }

  private watchesFor(first: Link, kept: readonly Readers<Reader>[]): Readers<Reader>[] {
    const watches = new Set(kept);
    for (let link: Link | undefined = first; link !== undefined; link = link.nextDep) {
      const { source, seen } = link;
      let watch = this.bySource.get(source);
      if (watch === undefined) {
        this.bySource.set(source, (watch = { source, seen, readers: new Set() }));
        this.fan.add(watch);
      }
      watches.add(watch);
    }
    return [...watches];
  }

  private leave(watch: Readers<Reader>, reader: Reader): void {
    watch.readers.delete(reader);
    if (watch.readers.size > 0) return;
    this.bySource.delete(watch.source);
    this.fan.delete(watch);
    this.latest = NONE;
  }
}

function matches(first: Link, watches: readonly Watch[]): boolean {
  let link: Link | undefined = first;
  for (const { source } of watches) {
    if (link?.source !== source) return false;
    link = link.nextDep;
  }
  return link === undefined;
}
