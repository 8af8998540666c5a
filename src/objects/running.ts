// The one holder of the running call. This is what the layers below `calls/` know of its frame.

import { graph } from "../graph/state.js";

export interface RunningCall {
  /** The run that made the call. A computed that the call reads is no part of it. */
  readonly run: number;
  /** The outermost of the calls, around it or itself, whose code has views as its data. */
  readonly host: RunningCall | undefined;
  /** On a host: the new objects that it has stored. They keep their views until it ends. */
  stored: Set<object> | undefined;
  /** On a host: the handles that it has found in its data. Their values are views too. */
  handles: Set<object> | undefined;
  /** Called before each write, changing or not, to `raw` or else to a signal. Throws to refuse. */
  noteWrite(raw?: object): void;
  /** Called on a host just after a slot has changed. */
  noteSlot(raw: object, key: unknown, before: unknown, after: unknown): void;
}

export const running: { call: RunningCall | undefined } = { call: undefined };

export function currentCall(): RunningCall | undefined {
  const { call } = running;
  return call?.run === graph.run ? call : undefined;
}

export function currentHost(): RunningCall | undefined {
  return currentCall()?.host;
}
