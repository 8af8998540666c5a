// The states of a resource, and the pure function that leads from one to the next.

import type { Result } from "../variable/result.js";
import type { LoadContext, ResourceSnapshot, ResourceStatus } from "./types.js";

/** How a load reports. It is not heard once it has ended or been superseded. */
export interface Sink {
  next(value: unknown): void;
  /** A load that ends with neither a value nor an error leaves the resource idle. */
  end(last?: Result<unknown>): void;
}

/** Starts one load, and does not throw. A change to what it reads supersedes it. */
export type Load = (context: LoadContext, sink: Sink) => void;

/** What happens to a resource. The load that it names is the only one wanted from then on. */
export type Step = { readonly load?: Load | undefined } & (
  | { readonly status: "idle" | "loading" | "reloading" }
  | {
      readonly status: "resolved" | "local";
      readonly data: unknown;
      /** Whatever was edited in the last value has been reported already. */
      readonly isReported?: boolean;
    }
  | { readonly status: "error"; readonly error: unknown }
);

export interface State {
  readonly snapshot: ResourceSnapshot<unknown>;
  readonly previousStatus: ResourceStatus;
  /** Tells a value that is `undefined` from none. */
  readonly hasData: boolean;
  /** Stays true when going idle has dropped the data. */
  readonly hasHadData: boolean;
  readonly load: Load | undefined;
}

export function isLoading(status: ResourceStatus): boolean {
  return status === "loading" || status === "reloading";
}

export function stepFor(outcome: Result<unknown>): Step {
  return outcome.ok
    ? { status: "resolved", data: outcome.value }
    : { status: "error", error: outcome.error };
}

export function advance(state: State | undefined, step: Step): State {
  const { status, load } = step;
  const last = state?.snapshot;
  const keepsData = state !== undefined && state.hasData && status !== "idle";
  const data = "data" in step ? step.data : keepsData ? last!.data : undefined;
  const error = "error" in step ? step.error : undefined;
  const stays = state !== undefined && state.snapshot.status === status;
  // An equal snapshot is the same object, so that its readers are not woken.
  const isSame = stays && Object.is(last!.data, data) && Object.is(last!.error, error);
  return {
    snapshot: isSame ? last! : (Object.freeze({ status, data, error }) as State["snapshot"]),
    previousStatus: stays ? state.previousStatus : (last?.status ?? "idle"),
    hasData: keepsData || "data" in step,
    hasHadData: state?.hasHadData || "data" in step,
    load,
  };
}
