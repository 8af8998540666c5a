import { EventEmitter, on } from "node:events";
import { PassThrough } from "node:stream";
import { BehaviorSubject, EMPTY, Subject, of } from "rxjs";
import { describe, expect, test, vi } from "vitest";
import { effectScope, signal, streamComputed } from "../../src/index.js";
import { microtasks, rolledBack } from "./support.js";

const boom = new Error("boom");

/** Each opens a stream, and gives the means to feed it and to see whether it is closed. */
const openers = {
  "an Observable"() {
    const stream = new Subject();
    const [push, fail] = [(value) => stream.next(value), (error) => stream.error(error)];
    return { stream, push, fail, isClosed: () => !stream.observed };
  },
  "an async iterator"() {
    const emitter = new EventEmitter();
    const events = on(emitter, "value");
    const next = async () => ({ done: false, value: (await events.next()).value?.[0] });
    return {
      stream: { [Symbol.asyncIterator]: () => ({ next, return: () => events.return() }) },
      push: (value) => emitter.emit("value", value),
      fail: (error) => emitter.emit("error", error),
      isClosed: () => emitter.listenerCount("value") === 0,
    };
  },
  "a web stream"() {
    let [controller, isClosed] = [undefined, false];
    const cancel = () => void (isClosed = true);
    return {
      stream: new ReadableStream({ start: (given) => void (controller = given), cancel }),
      push: (value) => isClosed || controller.enqueue(value),
      fail: (error) => controller.error(error),
      isClosed: () => isClosed,
    };
  },
  "a Node stream"() {
    const stream = new PassThrough({ objectMode: true });
    const [push, fail] = [(value) => stream.push(value), (error) => stream.destroy(error)];
    return { stream, push, fail, isClosed: () => stream.destroyed };
  },
};

describe.each(Object.keys(openers))("%s", (kind) => {
  function setUp(wrap = (stream) => stream) {
    const room = signal("a");
    const opened = [];
    const message = streamComputed(() => {
      opened.push({ room: room.value, ...openers[kind]() });
      return wrap(opened.at(-1).stream);
    });
    return { room, opened, message, closed: () => opened.map((one) => one.isClosed()) };
  }

  test("is loading until its first value, and then holds the latest", async () => {
    const { opened, message } = setUp();
    const seen = [];
    message.snapshot.subscribe(({ status, data }) => seen.push(`${status} ${data}`));
    const ready = message.ready();
    opened[0].push(1);
    opened[0].push(2);
    await microtasks();
    expect(seen).toEqual(["loading undefined", "resolved 1", "resolved 2"]);
    expect(await ready).toBe(1);
  });

  test("is closed on a change, while quiet, and not heard again", async () => {
    const { room, opened, message, closed } = setUp();
    opened[0].push("a1");
    await microtasks();
    room.value = "b";
    expect(closed()).toEqual([true, false]);
    opened[0].push("a2");
    await microtasks();
    expect(message.snapshot.value).toMatchObject({ status: "loading", data: "a1" });
    opened[1].push("b1");
    expect(await message.ready()).toBe("b1");
  });

  test.each(["dispose", "set", "reload"])("is closed by %s", (method) => {
    const { message, closed } = setUp();
    message[method]();
    expect(closed()).toEqual(method === "reload" ? [true, false] : [true]);
  });

  test("stays open through a failed transaction", () => {
    const { room, message, closed } = setUp();
    rolledBack(() => (room.set("b"), message.status.value));
    expect(closed()).toEqual([false]);
  });

  test("passes its error on, and keeps the last value", async () => {
    const { opened, message } = setUp();
    opened[0].push(1);
    await microtasks();
    opened[0].fail(boom);
    await microtasks();
    expect(message.snapshot.value).toEqual({ status: "error", data: 1, error: boom });
  });

  test("may come in a promise, and is closed if it comes too late", async () => {
    const { room, opened, message, closed } = setUp(async (stream) => stream);
    room.value = "b";
    await microtasks();
    expect(closed()).toEqual([true, false]);
    opened[1].push("b1");
    expect(await message.ready()).toBe("b1");
  });
});

test("an async generator is tracked up to its first await, and its finally runs", async () => {
  const room = signal("a");
  const left = [];
  const message = streamComputed(async function* ({ signal }) {
    const name = room.value;
    try {
      yield `joined ${name}`;
      await new Promise((resolve) => signal.addEventListener("abort", resolve));
      yield "never shown";
    } finally {
      left.push(name);
    }
  });
  await microtasks();
  room.value = "b";
  await microtasks();
  expect([message.data.value, left]).toEqual(["joined b", ["a"]]);
});

test("a value given on subscribing is there at once", () => {
  const start = signal(1);
  const latest = streamComputed(() => new BehaviorSubject(start.value));
  expect(latest.data.value).toBe(1);
  start.value = 2;
  expect([latest.status.value, latest.data.value]).toEqual(["resolved", 2]);
});

test("a stream that ends keeps its last value, or leaves the resource idle", async () => {
  const [full, empty] = [streamComputed(() => of(1, 2)), streamComputed(() => EMPTY)];
  await expect(empty.ready()).rejects.toThrow("idle");
  expect([full.status.value, full.data.value]).toEqual(["resolved", 2]);
});

test("a handle is a stream, and is let go after its error", async () => {
  const unwatched = vi.fn();
  const json = signal("1", { unwatched });
  const parsed = streamComputed(async () => json.pipe(JSON.parse));
  expect(await parsed.ready()).toBe(1);
  json.value = "{";
  await microtasks();
  expect(parsed.error.value).toBeInstanceOf(SyntaxError);
  expect(unwatched).toHaveBeenCalledTimes(1);
});

test("its scope closes it", () => {
  const stream = new Subject();
  const scope = effectScope(() => streamComputed(() => stream));
  expect(stream.observed).toBe(true);
  scope.dispose();
  expect(stream.observed).toBe(false);
});

test("a function that gives no stream, or throws, gives error", async () => {
  await expect(streamComputed(() => [1]).ready()).rejects.toThrow(
    "an async iterable or an Observable, got Array",
  );
  await expect(streamComputed(() => JSON.parse("{")).ready()).rejects.toThrow(SyntaxError);
});
