import { describe, expect, test, vi } from "vitest";
import { CycleError, batch, effect, reactive, resource, signal } from "../../src/index.js";
import { manualResource, microtasks } from "./support.js";

const boom = new Error("boom");

/** A resource in `status`. Where it can have a last value, that is "old". */
async function resourceIn(status) {
  const id = signal(status === "idle" ? undefined : 1);
  const { user, loads } = manualResource(id);
  if (status !== "idle") await loads[0].resolve("old");
  if (status === "loading" || status === "error") id.value = 2;
  if (status === "error") await loads[1].reject(boom);
  if (status === "reloading") user.reload();
  if (status === "local") user.set("old");
  expect(user.status.value).toBe(status);
  return { id, user, loads };
}

describe.each(["idle", "loading", "reloading", "resolved", "error", "local"])("from %s", (from) => {
  const last = from === "idle" ? undefined : "old";
  const isBusy = from === "loading" || from === "reloading";

  /** Takes a step, and checks that the load before it is aborted if under way, and never heard. */
  async function step(action) {
    const made = await resourceIn(from);
    const before = made.loads.at(-1);
    action(made);
    const snapshot = made.user.snapshot.value;
    expect(before?.signal.aborted ?? false).toBe(isBusy);
    await before?.resolve("stale");
    expect(made.user.snapshot.value).toBe(snapshot);
    if (snapshot.status !== from) expect(made.user.previousStatus.value).toBe(from);
    return { ...made, snapshot };
  }

  test("new params give loading, with the last value, and then resolved", async () => {
    const { user, loads, snapshot } = await step(({ id }) => id.set(9));
    expect(snapshot).toEqual({ status: "loading", data: last, error: undefined });
    expect([user.data.value, user.isLoading.value]).toEqual([last, true]);
    expect(user.hasValue()).toBe(from !== "idle");
    expect(loads.at(-1)).toMatchObject({ params: 9, previousStatus: user.previousStatus.value });
    await loads.at(-1).resolve("new");
    expect(user.snapshot.value).toEqual({ status: "resolved", data: "new", error: undefined });
    expect([user.previousStatus.value, user.isLoading.value]).toEqual(["loading", false]);
  });

  test("a failed load gives error: data throws, and the snapshot has the last value", async () => {
    const { user, loads } = await step(({ id }) => id.set(9));
    await loads.at(-1).reject(boom);
    expect(user.snapshot.value).toEqual({ status: "error", data: last, error: boom });
    expect(() => user.data.value).toThrow(boom);
    expect([user.error.value, user.hasValue()]).toEqual([boom, false]);
  });

  test("params of undefined give idle, with no value", async () => {
    const { user, snapshot } = await step(({ id }) => id.set(undefined));
    expect(snapshot).toEqual({ status: "idle", data: undefined, error: undefined });
    expect(user.hasValue()).toBe(false);
  });

  test("reload gives reloading, unless there is nothing to load", async () => {
    const { user, loads, snapshot } = await step(({ user }) => user.reload());
    const status = from === "idle" ? "idle" : "reloading";
    expect(snapshot).toEqual({ status, data: last, error: undefined });
    expect(user.isLoading.value).toBe(from !== "idle");
    await loads.at(-1)?.resolve("again");
    expect(user.data.value).toBe(from === "idle" ? undefined : "again");
  });

  test("set gives local", async () => {
    const { user, snapshot } = await step(({ user }) => user.set("mine"));
    expect(snapshot).toEqual({ status: "local", data: "mine", error: undefined });
    expect(user.hasValue()).toBe(true);
  });

  test("update builds on the last value", async () => {
    const { snapshot } = await step(({ user }) => user.update((value) => [value]));
    expect(snapshot).toEqual({ status: "local", data: [last], error: undefined });
  });

  test("dispose ends a load in idle, and nothing moves it afterwards", async () => {
    const { id, user, loads, snapshot } = await step(({ user }) => user.dispose());
    expect(snapshot.status).toBe(isBusy ? "idle" : from);
    const count = loads.length;
    id.value = 9;
    user.reload();
    user.set("late");
    expect(user.snapshot.value).toBe(snapshot);
    expect(loads).toHaveLength(count);
  });
});

describe("loading", () => {
  test("starts at once, from idle", () => {
    const { user, loads } = manualResource(() => 0);
    expect([user.status.value, user.previousStatus.value]).toEqual(["loading", "idle"]);
    expect(loads).toMatchObject([{ params: 0, previousStatus: "idle" }]);
  });

  test("a loader that throws before its first await gives error", async () => {
    const user = resource({
      loader: () => {
        throw boom;
      },
    });
    await expect(user.ready()).rejects.toBe(boom);
    expect([user.status.value, user.error.value]).toEqual(["error", boom]);
  });

  test("undefined is a value, and an error too", async () => {
    const { user, loads } = manualResource(() => 1);
    await loads[0].resolve(undefined);
    expect([user.status.value, user.hasValue()]).toEqual(["resolved", true]);
    user.reload();
    await loads[1].reject(undefined);
    expect([user.status.value, user.hasValue()]).toEqual(["error", false]);
  });

  test("a function is data, and a handle gives its value", async () => {
    const user = resource({ loader: async () => signal(3) });
    expect(await user.ready()).toBe(3);
    user.set(Math.max);
    expect(user.data.value).toBe(Math.max);
    user.set(signal(4));
    expect(user.snapshot.value.data).toBe(4);
  });

  test("params that throw give error, until they recover", async () => {
    const id = signal("x");
    const { user, loads } = manualResource(id.mul(2).sub(1));
    expect(user.error.value).toBeInstanceOf(TypeError);
    id.value = 2;
    await loads[0].resolve("Ada");
    expect([loads[0].params, user.data.value]).toEqual([3, "Ada"]);
  });

  test("params that stay equal start no load", () => {
    const id = signal(1);
    const { loads } = manualResource(() => id.value > 0);
    id.value = 2;
    expect(loads).toHaveLength(1);
  });

  test.each([
    ["a signal", signal],
    ["a reactive object", reactive],
  ])("a change inside %s is a change of params", (_, wrap) => {
    const filter = wrap({ tags: ["a"] });
    const { loads } = manualResource(filter);
    filter.tags.push("b");
    expect(loads.map((load) => load.signal.aborted)).toEqual([true, false]);
    expect(loads[1].params).toEqual({ tags: ["a", "b"] });
  });

  test("the loader is untracked, and may read its own resource", async () => {
    const [page, other] = [signal(undefined), signal(0)];
    const loader = vi.fn(async ({ params }) => [...(list.data.value ?? []), params + other.value]);
    const list = resource({ params: page, loader });
    page.value = 1;
    await list.ready();
    page.value = 2;
    other.value = 10;
    expect(await list.ready()).toEqual([1, 2]);
    expect(loader).toHaveBeenCalledTimes(2);
  });

  test("params that read their own resource give a CycleError", async () => {
    const on = signal(false);
    const { user } = manualResource(() => (on.value ? user.status.value : undefined));
    on.value = true;
    await expect(user.ready()).rejects.toThrow(CycleError);
  });

  test("an abort listener that changes the params has the last word", () => {
    const id = signal(1);
    const { loads } = manualResource(id);
    loads[0].signal.addEventListener("abort", () => id.set(3));
    id.value = 2;
    expect(loads.map((load) => load.params)).toEqual([1, 3]);
  });

  test("a loader that disposes its resource is aborted", async () => {
    const id = signal(undefined);
    let given;
    const loader = (context) => ((given = context.signal), user.dispose(), "value");
    const user = resource({ params: id, loader });
    id.value = 1;
    await microtasks();
    expect([given.aborted, user.status.value]).toEqual([true, "idle"]);
  });
});

describe("ready", () => {
  test("waits for the latest load, through those it replaced", async () => {
    const id = signal(1);
    const { user, loads } = manualResource(id);
    const ready = user.ready();
    id.value = 2;
    await loads[0].resolve("one");
    await loads[1].resolve("two");
    expect(await ready).toBe("two");
    expect(await user.ready()).toBe("two");
  });

  test("gives a local value", async () => {
    const { user } = manualResource(() => 1);
    const ready = user.ready();
    user.set("mine");
    expect(await ready).toBe("mine");
  });

  test.each([
    ["is idle", (id) => id.set(undefined)],
    ["was disposed", (_, user) => user.dispose()],
  ])("rejects when the resource %s", async (cause, stop) => {
    const id = signal(1);
    const { user } = manualResource(id);
    const ready = user.ready();
    stop(id, user);
    await expect(ready).rejects.toThrow(cause);
    await expect(user.ready()).rejects.toHaveProperty("name", "AbortError");
  });

  test("waits for a resource whose params come from one that is loading", async () => {
    const { user, loads } = manualResource(() => 1);
    const posts = resource({ params: user.data.id, loader: ({ params }) => `posts of ${params}` });
    const ready = posts.ready();
    expect(posts.status.value).toBe("idle");
    await loads[0].resolve({ id: 7 });
    expect(await ready).toBe("posts of 7");
  });

  test("in a batch, waits for the writes that follow it", async () => {
    const id = signal(1);
    const user = resource({ params: id, loader: ({ params }) => params });
    await user.ready();
    expect(await batch(() => [user.ready(), id.set(2)][0])).toBe(2);
  });

  test("is untracked, and outlives the effect that asked", async () => {
    const { user, loads } = manualResource(() => 1);
    const asked = [];
    effect(() => asked.push(user.ready()));
    effect(() => asked.push(user.ready())).dispose();
    await loads[0].resolve("Ada");
    expect(await Promise.all(asked)).toEqual(["Ada", "Ada"]);
  });
});

describe("the handles", () => {
  test("compose with the fluent API", async () => {
    const { user, loads } = manualResource(() => 1);
    const title = user.data.name.toUpperCase().orElse("…");
    const seen = [];
    title.rx.catch("failed").subscribe((value) => seen.push(value));
    await loads[0].resolve({ name: "Ada" });
    user.reload();
    await loads[1].reject(boom);
    expect(seen).toEqual(["…", "ADA", "failed"]);
  });

  test("wake only the readers of what changed", async () => {
    const id = signal(1);
    const { user, loads } = manualResource(id);
    const seen = { data: [], snapshot: [], hasValue: [] };
    effect(() => seen.data.push(user.data.value));
    effect(() => seen.snapshot.push(user.snapshot.value.status));
    effect(() => seen.hasValue.push(user.hasValue()));
    id.value = 2;
    await loads[1].resolve("same");
    user.reload();
    await loads[2].resolve("same");
    expect(seen).toEqual({
      data: [undefined, "same"],
      snapshot: ["loading", "resolved", "reloading", "resolved"],
      hasValue: [false, true],
    });
  });

  test("follow an object that was edited and then given again", async () => {
    const { user, loads } = manualResource(() => 1);
    const list = [];
    const lengths = [];
    user.data.length.subscribe((length) => lengths.push(length));
    await loads[0].resolve(list);
    user.update((last) => (last.push(1), last));
    user.reload();
    list.push(2);
    await loads[1].resolve(list);
    expect(lengths).toEqual([undefined, 0, 1, 2]);
  });

  test("are read-only all the way down", async () => {
    const user = resource({ loader: () => ({ name: "Ada", tags: [] }) });
    await user.ready();
    for (const name of ["data", "status", "previousStatus", "error", "isLoading", "snapshot"]) {
      expect(() => (user[name].value = 1)).toThrow(TypeError);
      expect(() => (user[name] = 1)).toThrow(TypeError);
    }
    expect(() => (user.data.name = "Bob")).toThrow(TypeError);
    expect(() => user.data.tags.push("x")).toThrow(TypeError);
    expect(() => (user.snapshot.value.status = "idle")).toThrow(TypeError);
    expect(user.data.value).toEqual({ name: "Ada", tags: [] });
  });

  test("a command in an effect tracks nothing", () => {
    const [id, other] = [signal(1), signal(0)];
    const { user } = manualResource(id);
    const body = vi.fn(() => (user.reload(), user.update(() => other.value)));
    effect(body);
    id.value = 2;
    other.value = 1;
    expect(body).toHaveBeenCalledTimes(1);
  });

  test("an update that throws changes nothing", () => {
    const { user, loads } = manualResource(() => 1);
    expect(() => user.update(() => JSON.parse("{"))).toThrow(SyntaxError);
    expect([user.status.value, loads[0].signal.aborted]).toEqual(["loading", false]);
  });
});
