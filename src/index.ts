// The root entry. Whatever is exported here is kept working in every later release.

export {
  Computed,
  Signal,
  Variable,
  asSignal,
  computed,
  deepUnref,
  hasValue,
  isComputed,
  isSignal,
  isVariable,
  lift,
  signal,
  text,
  unref,
} from "./api/handles.js";
export { cond } from "./api/cond.js";
export type { ComputedOptions, SignalOptions } from "./variable/options.js";
export { linkedSignal } from "./api/linked.js";
export { reactiveMethod } from "./api/reactive-method.js";
export { type Result, runGuarded } from "./variable/result.js";
export { trigger } from "./api/trigger.js";
export type {
  HasValue,
  LinkedSignalOptions,
  Observer,
  Readable,
  Subscription,
} from "./types/core.js";
export type {
  ComputedHandle,
  Handle,
  ReactiveValue,
  SignalHandle,
  WritableComputed,
  WritableComputedHandle,
} from "./types/handles.js";

export { type OperatorDefinitions, defineOperators } from "./operators/defined.js";
export { deepEqual } from "./operators/equality.js";

export {
  type MethodDefinitions,
  defineMethods,
  isReactive,
  markRaw,
  reactive,
  toRaw,
} from "./objects/index.js";

export { CycleError } from "./graph/cycle.js";
export { type Effect, type OnCleanup, effect, isEffect } from "./graph/effect.js";
export { untracked } from "./graph/links.js";
export type { Stoppable } from "./graph/owner.js";
export { batch, endBatch, setErrorHandler, startBatch } from "./graph/queue.js";
export { type Scheduler, schedulers } from "./graph/schedulers.js";
export {
  type EffectScope,
  type EffectScopeOptions,
  effectScope,
  isEffectScope,
} from "./graph/scope.js";

export {
  type History,
  type HistoryOptions,
  type HistorySnapshot,
  createHistory,
} from "./history/history.js";
export { transaction } from "./history/transaction.js";
export { unrecorded } from "./history/unrecorded.js";

export * from "./async/index.js";
export * from "./inspect/index.js";
export * from "./effects/index.js";
