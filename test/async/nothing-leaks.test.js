import { Subject } from "rxjs";
import { expect, test } from "vitest";
import {
  asyncComputed,
  combineAsync,
  debounce,
  keepAlive,
  resource,
  signal,
  streamComputed,
  throttle,
  toAsyncIter,
  watch,
} from "../../src/index.js";
import { collectGarbage } from "../support/gc.js";
import { runScript } from "./support.js";

const forever = new Subject();

test.each(
  Object.entries({
    watch: (read) => watch(read, () => {}),
    keepAlive,
    resource: (read) => resource({ params: read, loader: () => new Promise(() => {}) }),
    asyncComputed,
    streamComputed: (read) => streamComputed(() => (read(), forever)),
    combineAsync: (read) => combineAsync([], read),
    debounce: (read) => debounce(read, 1e6),
    throttle: (read) => throttle(read, 1e6),
    toAsyncIter,
  }),
)("a disposed %s lets go of its source, and is collected", async (_, make) => {
  const log = [];
  const source = signal(0, { watched: () => log.push("on"), unwatched: () => log.push("off") });
  const held = (() => {
    const read = () => source.value;
    const made = make(read);
    source.value++;
    made.dispose();
    return new WeakRef(read);
  })();
  await collectGarbage();
  expect([log, held.deref(), source.value]).toEqual([["on", "off"], undefined, 1]);
});

test("a resource that runs on holds neither its old values nor its old loads", async () => {
  const id = signal(0);
  const held = [];
  const loader = ({ signal }) => {
    const value = {};
    held.push(new WeakRef(value), new WeakRef(signal));
    return value;
  };
  const user = resource({ params: id, loader });
  for (let next = 1; next <= 20; next++) await (id.set(next), user.ready());
  await collectGarbage();
  expect(held.filter((ref) => ref.deref()).length).toBeLessThanOrEqual(2);
  user.dispose();
});

test("a script with hour-long timers in everything exits once their scope is disposed", async () => {
  const output = await runScript(`
    import { setInterval as ticks } from "node:timers/promises";
    import { interval } from "rxjs";
    import * as lib from "signified-ts";
    const HOUR = 3_600_000;
    const count = lib.signal(0);
    const timers = () => process.getActiveResourcesInfo().filter((name) => name === "Timeout").length;
    const scope = lib.effectScope(() => {
      lib.debounce(count, HOUR);
      lib.throttle(count, HOUR);
      lib.resource({ params: count, loader: () => Promise.reject(1), retry: { delay: HOUR } }).ready();
      lib.streamComputed(() => interval(HOUR + count.value));
      lib.streamComputed(({ signal }) => ticks(HOUR, 0, { signal }));
    });
    for await (const value of lib.toAsyncIter(count)) {
      if (value === 2) break;
      count.value++;
    }
    await new Promise(setImmediate);
    const before = timers();
    scope.dispose();
    console.log(before > 0, timers());
  `);
  expect(output).toBe("true 0\n");
});

test("an effect's error on a loaded value is uncaught, and is not taken for the load's", async () => {
  const output = await runScript(`
    import { effect, streamComputed } from "signified-ts";
    process.on("uncaughtException", (error, origin) => console.log(origin, error.message));
    const count = streamComputed(async function* () { yield* [1, 2]; });
    effect(() => { if (count.data.value === 1) throw new Error("from the effect"); });
    process.on("exit", () => console.log(count.status.value, String(count.data)));
  `);
  expect(output).toBe("uncaughtException from the effect\nresolved 2\n");
});
