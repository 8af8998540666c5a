import type { Consumer, OperatorNode, Producer } from "./nodes.js";

/** What the graph tells a transaction or a plugin. With none of them active it costs one check. */
export interface Tap {
  /** `node` is about to be written or run. */
  before?(node: Producer): void;
  /** `node` had a value, and now has another. */
  changed?(node: Producer): void;
  /** A fused `node` is about to be checked. A tap that must see every step takes it apart. */
  checking?(node: OperatorNode): void;
  /** `node` was made from state that is newer than this tap. Only a journal has this. */
  skip?(node: Producer): void;
}

interface GraphState {
  /** Ticks on every write. */
  clock: number;
  /** The last tick that may concern an unwatched node. One that was checked since is current. */
  stirredAt: number;
  /** Whom reads are tracked for. */
  consumer: Consumer | undefined;
  /** Identifies the innermost run of a closure or effect, tracked or not. 0 outside any. */
  run: number;
  /** How many runs have begun. */
  runs: number;
  /** Open batches, evaluations and flushes. Reactions wait until it is 0. */
  holds: number;
  /** Whether a flush has anything to do. */
  pending: boolean;
  /** Counts flushes. A write and all that it sets off share one turn. */
  turn: number;
  /** For each object: whose calls on it have changed something in this turn. */
  callers: Map<object, Map<Consumer, Set<number>>> | undefined;
  /** Fused programs, and other shortcuts, from an earlier epoch no longer hold. */
  epoch: number;
  taps: readonly Tap[] | undefined;
  /** Turns a handle, a view or a function that a node computed into its value. The layer of handles fills this in. */
  resolve: (result: object) => unknown;
}

/** The state that the files of the engine share. */
export const graph: GraphState = {
  clock: 1,
  stirredAt: 1,
  consumer: undefined,
  run: 0,
  runs: 0,
  holds: 0,
  pending: false,
  turn: 0,
  callers: undefined,
  epoch: 0,
  taps: undefined,
  resolve: (result) => result,
};

/** For when the meaning of an operator or a method may have changed. */
export function outdateShortcuts(): void {
  graph.epoch++;
}

export function addTap(tap: Tap): void {
  graph.taps = [...(graph.taps ?? []), tap];
}

export function removeTap(tap: Tap): void {
  const rest = graph.taps?.filter((other) => other !== tap);
  graph.taps = rest?.length ? rest : undefined;
}

/** Whether changes to nodes may yet be taken back. */
export function isJournalling(): boolean {
  return graph.taps?.some((tap) => tap.skip) ?? false;
}

export function tapBefore(node: Producer): void {
  graph.taps?.forEach((tap) => tap.before?.(node));
}

/** Has the open journals leave `node` as it will be. */
export function tapSkip(node: Producer): void {
  graph.taps?.forEach((tap) => tap.skip?.(node));
}

export function tapChanged(node: Producer): void {
  graph.taps?.forEach((tap) => tap.changed?.(node));
}
