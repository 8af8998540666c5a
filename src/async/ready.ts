// The promise of a resource's value: one for each load, however often it is asked for.

import { EffectNode, isEffect } from "../graph/effect.js";
import { untracked } from "../graph/links.js";
import { runOwnedBy } from "../graph/owner.js";
import { batch, whenSettled } from "../graph/queue.js";
import { graph } from "../graph/state.js";
import type { Result } from "../variable/result.js";
import { Awaited } from "./awaited.js";
import type { Machine } from "./machine.js";
import { ignore } from "./promises.js";

interface Answer {
  readonly promise: Promise<unknown>;
  settle(outcome: Result<unknown>): void;
}

/** React's `use` reads `status`, `value` and `reason`, and so does not suspend for what is there. */
function openAnswer(): Answer {
  let settle!: Answer["settle"];
  const promise: Promise<unknown> = new Promise((resolve, fail) => {
    settle = (outcome) => {
      if (outcome.ok) {
        Object.assign(promise, { status: "fulfilled", value: outcome.value });
        resolve(outcome.value);
      } else {
        Object.assign(promise, { status: "rejected", reason: outcome.error });
        fail(outcome.error);
      }
    };
  });
  // The error is on show in the resource, so it need not bring down a program that stopped waiting.
  promise.catch(ignore);
  return { promise, settle };
}

function outcomeAtRest(machine: Machine): Result<unknown> {
  const { status, data, error } = machine.peek().snapshot;
  if (status === "error") return { ok: false, error };
  if (status !== "idle") return { ok: true, value: data };
  const cause = machine.disposed ? "was disposed" : "is idle, with nothing to load";
  const message = `No value is coming: the resource ${cause}`;
  return { ok: false, error: new DOMException(message, "AbortError") };
}

/** Calls back once nothing more is coming, and sees to it meanwhile that the loads do start. */
function whenAtRest(awaited: Awaited, callback: (hasWaited: boolean) => void): void {
  let hasWaited = false;
  const wait = (): void => {
    const waiter: EffectNode = new EffectNode(() => {
      const machines = awaited.list();
      hasWaited ||= machines.length > 0;
      if (machines.length > 0) return machines.forEach((loading) => loading.syncLoad());
      waiter.dispose();
      callback(hasWaited);
    });
    awaited.addCurrentLoads();
    waiter.start();
  };
  // Under no owner, so that no scope can hold the wait back or end it unanswered.
  batch(() => whenSettled(() => runOwnedBy(undefined, wait)));
}

/** The rest of a batch or of an effect may still start a load. A computed only looks. */
function writesMayFollow(): boolean {
  return graph.holds > 0 && (graph.consumer === undefined || isEffect(graph.consumer));
}

/** Makes the `ready` method of `machine`. */
export function readinessOf(machine: Machine): () => Promise<unknown> {
  const awaited = new Awaited(machine);
  let pending: Promise<unknown> | undefined;
  /** By the snapshot that they settled on, which a rollback brings back. */
  const settled = new WeakMap<object, Promise<unknown>>();

  function present(): Promise<unknown> {
    const { snapshot } = machine.peek();
    if (!settled.has(snapshot)) {
      const { promise, settle } = openAnswer();
      settle(outcomeAtRest(machine));
      settled.set(snapshot, promise);
    }
    return settled.get(snapshot)!;
  }

  function coming(): Promise<unknown> {
    const { promise, settle } = openAnswer();
    pending = promise;
    whenAtRest(awaited, (hasWaited) => {
      const { snapshot } = machine.peek();
      if (hasWaited || !settled.has(snapshot)) settled.set(snapshot, promise);
      pending = undefined;
      settle(outcomeAtRest(machine));
    });
    return promise;
  }

  const mustWait = (): boolean => writesMayFollow() || untracked(() => awaited.list()).length > 0;
  return () => {
    machine.trackForLoad();
    awaited.addCurrentLoads();
    return pending ?? (mustWait() ? coming() : present());
  };
}
