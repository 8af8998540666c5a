import { describe, expect, test, vi } from "vitest";
import {
  asyncComputed,
  batch,
  combineAsync,
  computed,
  effect,
  effectScope,
  resource,
  signal,
  streamComputed,
} from "../../src/index.js";
import { manualResource, microtasks, rolledBack } from "./support.js";

const postsOf = (id) => id && `posts of ${id}`;

/** Each way for one resource to get its params from another. */
const followers = {
  "a member": (user) => resource({ params: user.data.id, loader: ({ params }) => postsOf(params) }),
  "a getter": (user) =>
    resource({ params: () => user.data.value?.id, loader: ({ params }) => postsOf(params) }),
  asyncComputed: (user) => asyncComputed(() => postsOf(user.data.id.value)),
  streamComputed: (user) =>
    streamComputed(async function* () {
      yield postsOf(user.data.id.value);
    }),
  "a resource in between": (user) =>
    followers["a member"](resource({ params: user.data, loader: ({ params }) => params })),
  combineAsync: (user) => combineAsync([followers["a member"](user)], (posts) => posts),
};

describe.each(Object.keys(followers))("with params from another resource, by %s", (kind) => {
  async function setUp() {
    const id = signal(1);
    const { user, loads } = manualResource(id);
    const posts = followers[kind](user);
    const first = posts.ready();
    await microtasks();
    await loads[0].resolve({ id: 1 });
    expect(await first).toBe("posts of 1");
    return { id, user, loads, posts };
  }

  test("ready waits for that one's next load, in one promise", async () => {
    const { id, loads, posts } = await setUp();
    id.value = 2;
    const ready = posts.ready();
    await loads[1].resolve({ id: 2 });
    expect(await ready).toBe("posts of 2");
    expect(posts.ready()).toBe(ready);
  });

  test("it settles when that one reloads and brings nothing new", async () => {
    const { user, loads, posts } = await setUp();
    user.reload();
    const ready = posts.ready();
    await loads[1].resolve({ id: 1 });
    expect(await ready).toBe("posts of 1");
    expect(posts.ready()).toBe(ready);
  });

  test("it rejects with that one's error, and waits while that one tries again", async () => {
    const { id, user, loads, posts } = await setUp();
    id.value = 2;
    const failed = posts.ready();
    await loads[1].reject("offline");
    await expect(failed).rejects.toBe("offline");
    user.reload();
    const ready = posts.ready();
    await loads[2].resolve({ id: 2 });
    expect(await ready).toBe("posts of 2");
  });

  test("disposal ends the wait, with the value that is kept", async () => {
    const { id, posts } = await setUp();
    id.value = 2;
    const ready = posts.ready();
    posts.dispose();
    expect(await ready).toBe("posts of 1");
  });
});

test("ready starts the load of a paused resource that the params come from", async () => {
  const [id, scope] = [signal(1), effectScope()];
  const user = scope.run(() => resource({ params: id, loader: ({ params }) => ({ id: params }) }));
  const posts = followers["a member"](user);
  await posts.ready();
  scope.pause();
  id.value = 2;
  expect(await posts.ready()).toBe("posts of 2");
});

test("ready waits neither for a resource that is only peeked at, nor for one downstream", async () => {
  const { user } = manualResource(() => 1);
  const peeking = asyncComputed(() => user.data.peek() ?? "none");
  manualResource(peeking.data);
  expect(await peeking.ready()).toBe("none");
});

describe("one promise for one load", () => {
  test.each([
    ["succeeds", (load) => load.resolve("Ada")],
    ["fails", (load) => load.reject("offline")],
  ])("before and after it %s, and another for the next", async (_, end) => {
    const { user, loads } = manualResource(() => 1);
    const first = user.ready();
    expect(user.ready()).toBe(first);
    await end(loads[0]);
    expect(user.ready()).toBe(first);
    user.reload();
    const second = user.ready();
    await end(loads[1]);
    expect([second === first, user.ready() === second]).toEqual([false, true]);
  });

  test("and one for a local value, and for being idle", async () => {
    const { user } = manualResource(() => undefined);
    expect(user.ready()).toBe(user.ready());
    user.set("mine");
    expect(user.ready()).toBe(user.ready());
    user.set("yours");
    expect(await user.ready()).toBe("yours");
  });

  test("in a computed too, and after batches, effects and rollbacks that asked", async () => {
    const id = signal(1);
    const user = resource({ params: id, loader: ({ params }) => params });
    const ready = user.ready();
    await ready;
    expect(computed(() => user.ready()).value).toBe(ready);
    batch(() => expect(user.ready()).toBe(user.ready()));
    effect(() => void user.ready());
    rolledBack(() => (id.set(2), user.ready()));
    expect(user.ready()).toBe(ready);
  });

  test("which the writes that follow it in an effect still reach", async () => {
    const id = signal(1);
    const user = resource({ params: id, loader: ({ params }) => params });
    await user.ready();
    const heard = vi.fn();
    effect(() => void (user.ready().then(heard), id.set(2)));
    await microtasks();
    expect(heard.mock.calls).toEqual([[2]]);
  });
});

test("a load that waits for another resource starts again, once, with each of its loads", async () => {
  const id = signal(1);
  const user = resource({ params: id, loader: async ({ params }) => params });
  const loader = vi.fn(async () => (await user.ready()) * 2);
  const twice = asyncComputed(loader);
  const results = [await twice.ready()];
  for (const change of [() => id.set(10), () => user.set(7)]) {
    change();
    results.push(await twice.ready());
  }
  expect([results, loader.mock.calls.length]).toEqual([[2, 20, 14], 3]);
});

test("a value that was set is ready, whatever its params wait for", async () => {
  const slow = resource({ loader: () => new Promise(() => {}) });
  const next = resource({ params: slow.data, loader: ({ params }) => params });
  next.set(5);
  expect(await next.ready()).toBe(5);
});

/** What `promise` has given by now, or "waiting". */
const stateOf = (promise) => Promise.race([promise, microtasks().then(() => "waiting")]);

describe("an upstream that has never had data", () => {
  test.each([
    ["a fallback", (user) => resource({ params: user.data.orElse("x"), loader: () => "own" })],
    ["a trigger", (user) => asyncComputed(async () => (user.data.value, "own"))],
  ])("is not waited for by a resource that has loaded with %s", async (_, follow) => {
    const { user } = manualResource(() => 1);
    const own = follow(user);
    const last = resource({ params: own.data, loader: ({ params }) => `${params}!` });
    expect(await Promise.all([own.ready(), last.ready()].map(stateOf))).toEqual(["own", "own!"]);
  });

  test("is waited for through its reloads by a resource that has no value", async () => {
    const { user, loads } = manualResource(() => 1);
    const all = Object.values(followers).map((follow) => follow(user).ready());
    await microtasks();
    user.reload();
    user.reload();
    await loads[2].resolve({ id: 1 });
    expect(new Set(await Promise.all(all))).toEqual(new Set(["posts of 1"]));
  });

  test("differs from one that has been idle since it had some", async () => {
    const id = signal(1);
    const { user, loads } = manualResource(id);
    const name = resource({ params: user.data.orElse("guest"), loader: ({ params }) => params });
    await loads[0].resolve("Ada");
    id.value = undefined;
    expect(await name.ready()).toBe("guest");
    id.value = 2;
    const ready = name.ready();
    await loads[1].resolve("Grace");
    expect(await ready).toBe("Grace");
  });
});

describe("an upstream that keeps loading", () => {
  async function setUp() {
    const id = signal(1);
    const { user, loads } = manualResource(id);
    const posts = followers["a member"](user);
    await loads[0].resolve({ id: 1 });
    return { id, user, loads, posts };
  }

  test("is waited for until its current reload is replaced", async () => {
    const { user, posts } = await setUp();
    const combined = followers["a member"](combineAsync([user], (it) => it));
    await combined.ready();
    user.reload();
    const ready = Promise.all([posts.ready(), combined.ready()]);
    expect(await stateOf(ready)).toBe("waiting");
    user.reload();
    expect(await stateOf(ready)).toEqual(["posts of 1", "posts of 1"]);
  });

  test("is not waited for in a reload that begins later, unless ready is called again", async () => {
    for (const [asksAgain, expected] of [
      [false, "mine"],
      [true, "waiting"],
    ]) {
      const { user } = await setUp();
      const own = manualResource(user.data);
      const ready = own.user.ready();
      user.reload();
      if (asksAgain) expect(own.user.ready()).toBe(ready);
      await own.loads[0].resolve("mine");
      expect(await stateOf(ready)).toBe(expected);
    }
  });

  test.each([
    ["newer params", ({ id }) => id.set(3)],
    ["a reload", ({ user }) => user.reload()],
  ])("is followed when %s replaces a load of new params", async (_, replace) => {
    const parts = await setUp();
    parts.id.value = 2;
    const ready = parts.posts.ready();
    replace(parts);
    await parts.loads[2].resolve({ id: 3 });
    expect(await ready).toBe("posts of 3");
  });

  test("is waited for in a reload that follows in the same batch", async () => {
    const { user, loads, posts } = await setUp();
    let ready;
    batch(() => {
      ready = posts.ready();
      user.reload();
    });
    await loads[1].resolve({ id: 5 });
    expect(await ready).toBe("posts of 5");
  });
});
