import { beforeEach, describe, expect, test } from "vitest";
import { computed, effect, resource, signal, streamComputed, throttle } from "../../src/index.js";
import { define } from "../../src/notebook/index.js";
import { textOf, useKernel } from "./session.js";

let name, id, loads;
beforeEach(({ task }) => {
  name = task.id;
  id = signal(1);
  loads = [];
});

const load = (tag) => resource({ params: id, loader: async () => (loads.push(tag), { tag }) });

/** The tags of the resources that load for a change. */
function stillLoading() {
  loads = [];
  id.value++;
  return loads;
}

test.each([
  ["the resource", (it) => it],
  ["its data", (it) => it.data],
  ["its status", (it) => it.status],
  ["a path from its data", (it) => it.data.tag.toFixed()],
  ["an operator", (it) => it.data.tag.add(1)],
  ["a computed", (it) => computed(() => it.data.value)],
])("of three runs that define %s, only the last goes on loading", (_, pick) => {
  for (const run of [1, 2, 3]) define(name, pick(load(run)));
  expect(stillLoading()).toEqual([3]);
});

test("a resource runs until the last of its definitions is replaced", () => {
  const first = load(1);
  define(name, first.data);
  define(`${name} status`, first.status);
  const second = load(2);
  define(name, second.data);
  expect(stillLoading().toSorted()).toEqual([1, 2]);
  define(`${name} status`, second.status);
  expect(stillLoading()).toEqual([2]);
});

test("another cell's resource outlasts the reruns and the edits of its reader", () => {
  const shared = load(1);
  define(name, shared.data.tag);
  define(name, shared.data.tag.add(1));
  define(name, 5);
  expect(stillLoading()).toEqual([1]);
});

test("a replaced stream is closed", () => {
  const signals = [];
  const open = ({ signal }) => (signals.push(signal), new ReadableStream());
  define(name, streamComputed(open).data);
  define(name, streamComputed(open).data);
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
});

test.each([
  ["effect", (read) => effect(() => void read())],
  ["throttle", (read) => throttle(read, 0)],
])("a replaced %s is stopped", (_, start) => {
  for (const run of [1, 2]) {
    const read = () => (loads.push(run), id.value);
    define(name, start(read));
  }
  expect(stillLoading()).toEqual([2]);
});

describe("in a kernel", () => {
  const { run } = useKernel("live()");

  test("an output that reads the stopped resource says so, and one that reads the definition follows", async () => {
    const cell = (text) => `
      var user = asyncComputed(async () => "${text}"), lasting = define("user", user.data);
      void (await user.ready())`;
    await run(cell("old"));
    const [direct] = await run("user.data");
    const [followed] = await run("lasting");
    expect(textOf(direct)).toBe("old");
    await run(cell("new"));
    expect(textOf(direct)).toContain('define("user") has replaced and stopped');
    expect(textOf(followed)).toBe("new");
  });
});
