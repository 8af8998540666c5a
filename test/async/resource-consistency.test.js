import { describe, expect, test, vi } from "vitest";
import {
  asyncComputed,
  batch,
  createHistory,
  effect,
  effectScope,
  resource,
  schedulers,
  signal,
  sweep,
  transaction,
} from "../../src/index.js";
import { manualLoader, rolledBack } from "./support.js";

const kinds = {
  resource: (id, loader) => resource({ params: id, loader }),
  asyncComputed: (id, loader) =>
    asyncComputed((context) => loader({ ...context, params: id.value })),
};

describe.each(Object.keys(kinds))("%s", (kind) => {
  function setUp(options) {
    const id = signal(1);
    const { loads, loader } = manualLoader();
    const scope = effectScope(undefined, options);
    const user = scope.run(() => kinds[kind](id, loader));
    return { id, loads, scope, user, asked: () => loads.map((load) => load.params) };
  }

  test("in a batch, the status follows a write at once, and one load starts at the end", async () => {
    const { id, user, loads, asked } = setUp();
    await loads[0].resolve("one");
    batch(() => {
      id.value = 2;
      expect(user.snapshot.value).toEqual({ status: "loading", data: "one", error: undefined });
      expect([user.isLoading.value, user.previousStatus.value]).toEqual([true, "resolved"]);
      id.value = 3;
      expect(asked()).toEqual([1]);
    });
    expect(asked()).toEqual([1, 3]);
  });

  test("in a batch, the last of a write and a command wins", () => {
    const { id, user, asked } = setUp();
    batch(() => (id.set(2), user.set("mine")));
    expect([user.status.value, asked()]).toEqual(["local", [1]]);
    batch(() => (user.set("yours"), id.set(3)));
    expect([user.status.value, user.data.value, asked()]).toEqual(["loading", "yours", [1, 3]]);
    batch(() => (user.reload(), id.set(4)));
    expect([user.status.value, asked()]).toEqual(["loading", [1, 3, 4]]);
  });

  test("params changed and changed back in a batch start no load", () => {
    const { id, asked } = setUp();
    batch(() => (id.set(2), id.set(1)));
    expect(asked()).toEqual([1]);
  });

  test("an effect never sees new params beside the old status", async () => {
    const id = signal(1);
    const made = signal();
    const seen = [];
    effect(() => seen.push(`${id.value} ${made.value?.status.value}`));
    made.value = kinds[kind](id, ({ params }) => params);
    await made.value.ready();
    id.value = 2;
    expect(seen).toEqual(["1 undefined", "1 loading", "1 resolved", "2 loading"]);
  });

  test("under a deferred scheduler, the status is current and only the load waits", async () => {
    const { id, user, loads, scope, asked } = setUp({ scheduler: schedulers.manual });
    id.value = 2;
    await loads[0].resolve("stale");
    expect([user.status.value, user.data.value, asked()]).toEqual(["loading", undefined, [1]]);
    id.value = 3;
    scope.flush();
    await loads[1].resolve("three");
    expect([user.data.value, asked()]).toEqual(["three", [1, 3]]);
    id.value = 4;
    expect(user.status.value).toBe("loading");
  });

  test("reload, set and ready do not wait for a paused scope", async () => {
    const { id, user, loads, scope, asked } = setUp();
    scope.pause();
    user.set("mine");
    expect(loads[0].signal.aborted).toBe(true);
    user.reload();
    id.value = 2;
    expect(asked()).toEqual([1, 1]);
    const ready = user.ready();
    await loads[2].resolve("two");
    expect(await ready).toBe("two");
    scope.resume();
    expect(asked()).toEqual([1, 1, 2]);
  });

  test.each([
    ["a change of params", ({ id }) => id.set(2), "loading"],
    ["reload", ({ user }) => user.reload(), "reloading"],
    ["set", ({ user }) => user.set("mine"), "local"],
    ["ready", ({ id, user }) => (id.set(2), user.ready()), "loading"],
  ])("%s in a failed transaction starts and aborts nothing", async (_, act, status) => {
    const made = setUp();
    const { id, user, loads, asked } = made;
    const observer = vi.fn();
    user.snapshot.subscribe({ update: observer });
    rolledBack(() => {
      act(made);
      expect(user.status.value).toBe(status);
    });
    expect([asked(), loads[0].signal.aborted]).toEqual([[1], false]);
    expect(observer).not.toHaveBeenCalled();
    await loads[0].resolve("one");
    expect(user.data.value).toBe("one");
    id.value = 5;
    expect(asked()).toEqual([1, 5]);
  });

  test("a transaction that is kept starts one load", () => {
    const { id, asked } = setUp();
    transaction(() => {
      id.value = 2;
      rolledBack(() => id.set(3));
    });
    expect(asked()).toEqual([1, 2]);
  });

  test("a sweep starts no load, and leaves a local value", () => {
    const { id, user, asked } = setUp();
    user.set("mine");
    expect(sweep(id, [2, 3], user.status).map((row) => row.output)).toEqual(["loading", "loading"]);
    expect([user.status.value, user.data.value, asked()]).toEqual(["local", "mine", [1]]);
  });

  test("a rollback does not undo dispose", () => {
    const { id, user } = setUp();
    rolledBack(() => user.dispose());
    id.value = 2;
    expect(user.status.value).toBe("idle");
  });

  test("a history records the params and not the loads", async () => {
    const { id, loads, asked } = setUp();
    const history = createHistory([id]);
    id.value = 2;
    await loads[1].resolve("two");
    expect([history.undo(5), asked()]).toEqual([1, [1, 2, 1]]);
    history.dispose();
  });

  test("its scope disposes it", async () => {
    const { id, user, loads, scope, asked } = setUp();
    const ready = user.ready();
    scope.dispose();
    id.value = 2;
    expect([loads[0].signal.aborted, asked()]).toEqual([true, [1]]);
    await expect(ready).rejects.toThrow("disposed");
  });

  test("an effect that made it disposes it before running again", () => {
    const { loads, loader } = manualLoader();
    const round = signal(1);
    effect(() => void kinds[kind](signal(round.value), loader));
    round.value = 2;
    expect(loads.map((load) => load.signal.aborted)).toEqual([true, false]);
  });

  test("the effects that a load makes stop when it is superseded", () => {
    const [id, tick] = [signal(1), signal(0)];
    const seen = [];
    kinds[kind](id, ({ params }) => void effect(() => seen.push([params, tick.value])));
    id.value = 2;
    seen.length = 0;
    tick.value = 1;
    expect(seen).toEqual([[2, 1]]);
  });
});

test("an update that edits the value in place is rolled back, or kept, with its transaction", () => {
  const list = resource({ loader: () => [] });
  list.set([1]);
  const seen = [];
  effect(() => void seen.push(list.data.value.join()));
  const add = () => list.update((last) => (last.push(2), last));
  rolledBack(add);
  expect([list.data.value, seen]).toEqual([[1], ["1"]]);
  transaction(add);
  expect(seen).toEqual(["1", "1,2"]);
  list.dispose();
});
