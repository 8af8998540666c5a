import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import {
  batch,
  createHistory,
  effect,
  effectScope,
  reactive,
  runGuarded,
  signal,
  transaction,
  watch,
} from "../../src/index.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function setUp(options) {
  const x = signal(0);
  const history = createHistory([x], options);
  /** The value at the start and after each step. */
  const stops = () => {
    history.undo(Infinity);
    const values = [x.value];
    while (history.redo()) values.push(x.value);
    return values;
  };
  return { x, history, stops };
}

describe("a group", () => {
  test("is one step, across awaits", async () => {
    const { x, history, stops } = setUp();
    x.value = 1;
    const drag = history.group();
    x.value = 2;
    await vi.advanceTimersByTimeAsync(60_000);
    x.value = 3;
    drag[Symbol.dispose]();
    x.value = 4;
    expect(stops()).toEqual([0, 1, 3, 4]);
  });

  test("can be undone from its first write, and counts once towards the limit", () => {
    const doc = reactive({ list: [] });
    const history = createHistory([doc], { limit: 1 });
    history.group();
    doc.list.push({ n: 0 });
    expect(history.canUndo.value).toBe(true);
    for (let n = 1; n <= 2000; n++) doc.list[0].n = n;
    expect([history.undo(), doc.list.length]).toEqual([1, 0]);
    expect([history.redo(), doc.list[0].n]).toEqual([1, 2000]);
  });

  test("with no writes is no step, and keeps the redo", () => {
    const { x, history } = setUp();
    x.value = 1;
    history.undo();
    history.group().dispose();
    expect([history.canUndo.value, history.canRedo.value]).toEqual([false, true]);
  });

  test("lasts until the last of those that overlap is disposed", () => {
    const { x, history, stops } = setUp();
    const first = history.group();
    x.value = 1;
    const second = history.group();
    first.dispose();
    first.dispose();
    x.value = 2;
    second.dispose();
    x.value = 3;
    expect(stops()).toEqual([0, 2, 3]);
  });

  test("that was ended is no part of the next", () => {
    const { x, history, stops } = setUp();
    const ended = history.group();
    x.value = 1;
    history.snapshot();
    history.group();
    x.value = 2;
    ended.dispose();
    x.value = 3;
    expect(stops()).toEqual([0, 1, 3]);
  });

  test.each([batch, transaction])("takes in all of a %o in which it starts or ends", (atOnce) => {
    const { x, history, stops } = setUp();
    const drag = atOnce(() => (x.set(1), history.group()));
    x.value = 2;
    atOnce(() => (x.set(3), drag.dispose(), x.set(4)));
    x.value = 5;
    expect(stops()).toEqual([0, 4, 5]);
  });

  test("that starts in the batch where another ends is a step of its own", () => {
    const { x, history, stops } = setUp();
    const first = history.group();
    x.value = 1;
    batch(() => (x.set(2), first.dispose(), history.group()));
    [3, 4].forEach((n) => x.set(n));
    expect(stops()).toEqual([0, 2, 4]);
  });

  test("may start and end inside a command", () => {
    const doc = signal({ list: [] });
    const history = createHistory([doc]);
    doc.mutate((raw) => {
      const group = history.group();
      doc.list.push(1);
      group.dispose();
      raw.list.push(2);
    });
    expect([history.undo(9), [...doc.value.list]]).toEqual([1, []]);
    expect([history.redo(9), doc.value.list]).toEqual([1, [1, 2]]);
  });

  test("ends even if the transaction that disposed it fails", () => {
    const { x, history, stops } = setUp();
    const drag = history.group();
    x.value = 1;
    runGuarded(() => transaction(() => (x.set(9), drag.dispose(), null.fail)));
    x.value = 2;
    expect(stops()).toEqual([0, 1, 2]);
  });

  test("ends with the effect or the scope that made it", () => {
    const { x, history, stops } = setUp();
    const tool = signal("pen");
    const scope = effectScope(() => effect(() => void (tool.value, history.group())));
    [1, 2].forEach((n) => x.set(n));
    tool.value = "brush";
    [3, 4].forEach((n) => x.set(n));
    scope.dispose();
    [5, 6].forEach((n) => x.set(n));
    expect(stops()).toEqual([0, 2, 4, 5, 6]);
  });

  test("that an effect starts in answer to a redo leaves the redone step alone", () => {
    const [x, echo] = [signal(0), signal(0)];
    const history = createHistory([x, echo]);
    x.value = 1;
    history.undo();
    watch(x, (now) => now === 1 && (history.group(), echo.value++));
    history.redo();
    echo.value = 10;
    expect([history.undo(), x.value, echo.value]).toEqual([1, 1, 1]);
  });

  test("belongs to one history, and cannot start once that is disposed", () => {
    const { x, history } = setUp();
    const other = createHistory([x]);
    const drag = history.group();
    [1, 2].forEach((n) => x.set(n));
    history.dispose();
    drag.dispose();
    expect(other.undo(Infinity)).toBe(2);
    expect(() => history.group()).toThrow("Cannot start a group: the history is disposed");
  });
});

describe("mergeWithin", () => {
  test("joins changes until there is a pause that long", () => {
    const { x, stops } = setUp({ mergeWithin: 100 });
    for (const pause of [99, 99, 100, 0, 500, 0]) (x.value++, vi.advanceTimersByTime(pause));
    expect(stops()).toEqual([0, 3, 5, 6]);
  });

  test("joins nothing to a group, before it or after", () => {
    const { x, history, stops } = setUp({ mergeWithin: 100 });
    x.value = 1;
    const paste = history.group();
    x.value = 2;
    batch(() => (x.set(3), paste.dispose(), x.set(4)));
    [5, 6].forEach((n) => x.set(n));
    expect(stops()).toEqual([0, 1, 4, 6]);
  });

  test("does not go by the wall clock", () => {
    const { x, stops } = setUp({ mergeWithin: 100 });
    x.value = 1;
    vi.advanceTimersByTime(100);
    vi.setSystemTime(0);
    x.value = 2;
    expect(stops()).toEqual([0, 1, 2]);
  });

  test("is off by default, even when fake timers turn the clock back", () => {
    const { x, stops } = setUp();
    vi.advanceTimersByTime(100);
    x.value = 1;
    vi.useRealTimers().useFakeTimers();
    x.value = 2;
    expect(stops()).toEqual([0, 1, 2]);
  });

  test.each([-1, NaN, "100", null, signal(1)].map((bad) => [bad]))("is checked (%#)", (bad) => {
    expect(() => createHistory([], { mergeWithin: bad })).toThrow("The mergeWithin option must");
  });
});

describe.each([
  ["a group", {}, (history) => history.group()],
  ["a merge", { mergeWithin: 100 }, () => {}],
])("%s is ended", (_, options, start) => {
  test.each([
    ["undo", (history) => history.undo(), [0, 3]],
    ["redo", (history) => history.redo(), [0, 2, 3]],
    ["snapshot", (history) => history.snapshot(), [0, 2, 3]],
    ["travel", (history, first) => history.travel(first), [0, 3]],
    ["clear", (history) => history.clear(), [2, 3]],
  ])("by %s", (_, end, expected) => {
    const { x, history, stops } = setUp(options);
    const first = history.snapshot();
    start(history);
    [1, 2].forEach((n) => x.set(n));
    end(history, first);
    x.value = 3;
    vi.advanceTimersByTime(100);
    x.value = 4;
    expect(stops()).toEqual([...expected, 4]);
  });
});
