import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import {
  asyncComputed,
  batch,
  effect,
  effectScope,
  resource,
  schedulers,
  signal,
} from "../../src/index.js";
import { seeds } from "../support/seeds.js";
import { microtasks, rolledBack } from "./support.js";

const onUnhandled = vi.fn();
beforeEach(() => void process.on("unhandledRejection", onUnhandled));
afterEach(() => void process.off("unhandledRejection", onUnhandled));

const action = fc.record({
  name: fc.constantFrom("params", "params", "reload", "set", "update", "ready", "flush"),
  number: fc.integer({ min: 0, max: 3 }),
  inside: fc.constantFrom("nothing", "nothing", "batch", "rollback"),
});

/** What a resource should show, worked out with plain variables. */
class Model {
  status = "loading";
  previousStatus = "idle";
  data = undefined;
  error = undefined;
  params = 1;
  /** Counts requests. Only a load that was started for the present one may be heard. */
  request = 0;

  move(status, data = this.data, error = undefined) {
    if (status !== this.status) this.previousStatus = this.status;
    Object.assign(this, { status, error, data: status === "idle" ? undefined : data });
    this.request++;
  }

  load(status) {
    this.move(this.params === undefined ? "idle" : status);
  }
}

function shown(user) {
  const { status, data, error } = user.snapshot.value;
  const result = user.data.rx.result().value;
  expect(result).toEqual(status === "error" ? { ok: false, error } : { ok: true, value: data });
  expect([user.status.value, user.error.value]).toEqual([status, error]);
  expect(user.isLoading.value).toBe(status.endsWith("loading"));
  expect(user.hasValue()).toBe(status !== "error" && data !== undefined);
  return { status, data, error, previousStatus: user.previousStatus.value };
}

async function play(scheduler, actions, failures, isTracked, isDeferred) {
  const model = new Model();
  const id = signal(1);
  const loads = [];
  const readies = [];
  const check = () => {
    const { status, data, error, previousStatus } = model;
    expect(shown(user)).toEqual({ status, data, error, previousStatus });
  };

  function loader({ params, signal }) {
    expect(params).toBe(model.params);
    const load = { signal, request: model.request, isOver: false };
    const [value, fails] = [`load ${loads.length}`, failures.includes(loads.length)];
    loads.push(load);
    return new Promise((resolve, reject) => {
      scheduler.schedule(Promise.resolve(), value).then(() => {
        load.isOver = true;
        if (load.request === model.request) {
          if (fails) model.move("error", model.data, value);
          else model.move("resolved", value);
        }
        (fails ? reject : resolve)(value);
      });
    });
  }

  const scope = effectScope(undefined, isDeferred ? { scheduler: schedulers.manual } : {});
  const user = scope.run(() =>
    isTracked
      ? asyncComputed((context) => loader({ ...context, params: id.value }))
      : resource({ params: id, loader }),
  );
  const checker = effect(check);

  const steps = {
    params(number) {
      const params = number === 0 && !isTracked ? undefined : number;
      if (params === model.params) return;
      model.params = params;
      model.load("loading");
      id.value = params;
    },
    reload: () => (model.load("reloading"), user.reload()),
    set: (number) => (model.move("local", `set ${number}`), user.set(`set ${number}`)),
    update: () => (model.move("local", `${model.data}+`), user.update((last) => `${last}+`)),
    ready() {
      const settled = (outcome) => Object.assign(entry, { outcome, model: { ...model } });
      const entry = {};
      readies.push(entry);
      user.ready().then(settled, (error) => settled(error.name ?? error));
    },
    flush: () => scope.flush(),
  };

  for (const { name, number, inside } of actions) {
    scheduler.schedule(Promise.resolve(), `${name} ${number} in ${inside}`).then(() => {
      const act = () => (steps[name](number), check());
      const [before, count] = [{ ...model }, loads.length];
      if (inside === "batch") return batch(act);
      if (inside === "nothing" || name === "ready" || name === "flush") return act();
      rolledBack(() => (act(), Object.assign(model, before)));
      if (!isDeferred) expect(loads).toHaveLength(count);
    });
  }
  while (scheduler.count() > 0) {
    await scheduler.waitNext(1);
    await microtasks();
    check();
    const live = loads.filter((load) => !load.isOver && !load.signal.aborted);
    expect(live.length).toBeLessThanOrEqual(1);
    if (isDeferred) continue;
    const wanted = model.status.endsWith("loading") ? [model.request] : [];
    expect(live.map((load) => load.request)).toEqual(wanted);
  }
  for (const { outcome, model: then } of readies) {
    const expected = { idle: "AbortError", error: then?.error }[then?.status] ?? then?.data;
    expect(then.status).not.toMatch("loading");
    expect(outcome).toBe(expected);
  }
  checker.dispose();
  scope.dispose();
}

test("in any order of events, the latest request wins, and ready settles", async () => {
  const actions = fc.array(action, { maxLength: 14, size: "max" });
  const failures = fc.array(fc.nat(8), { maxLength: 4 });
  const property = fc.asyncProperty(
    fc.scheduler(),
    actions,
    failures,
    fc.boolean(),
    fc.boolean(),
    async (...args) => {
      await play(...args);
      // A failed check inside a scheduled step comes out here as well.
      expect(onUnhandled.mock.calls.splice(0).map(([reason]) => reason)).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 20_240, numRuns: seeds(400) });
});
