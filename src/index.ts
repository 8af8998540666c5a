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
} from "./variable/api.js";
export { linkedSignal } from "./variable/linked.js";
export { reactiveMethod } from "./variable/reactive-method.js";
export { type Result, runGuarded } from "./variable/result.js";
export { trigger } from "./variable/trigger.js";
export type {
  ComputedOptions,
  HasValue,
  LinkedSignalOptions,
  Observer,
  Readable,
  SignalOptions,
  Subscription,
} from "./variable/types/core.js";
export type {
  ComputedHandle,
  Handle,
  ReactiveValue,
  SignalHandle,
  WritableComputed,
  WritableComputedHandle,
} from "./variable/types/handles.js";

export { type OperatorDefinitions, defineOperators } from "./operators/defined.js";
export { deepEqual } from "./operators/equality.js";

export { isReactive, markRaw, toRaw } from "./objects/raw.js";
export { reactive } from "./objects/view.js";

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

export * from "./async/index.js";
export * from "./inspect/index.js";
