import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { fusing } from "../../src/graph/fuse.js";
import { batch, computed, effect, runGuarded, signal, transaction } from "../../src/index.js";
import { seeds } from "../support/seeds.js";

// A random graph is built twice: from handles, and from plain functions that recompute everything.

const SIGNALS = 4;
const failOn = (value) => {
  if (value === 3) throw new Error("three");
  return value;
};

/** Operators throw on what is no number, and so does the model. */
const onNumbers =
  (compute) =>
  (...getters) => {
    const values = getters.slice(0, compute.length).map((get) => get());
    if (values.some((value) => typeof value !== "number")) throw new TypeError("Cannot apply");
    return compute(...values);
  };
const isAbove = onNumbers((a) => a > 1);

/** For each kind of node: its handle, and its value by plain recomputation. */
const KINDS = {
  add: [(a, b) => a.add(b), onNumbers((a, b) => a + b)],
  sub: [(a, b) => a.sub(b), onNumbers((a, b) => a - b)],
  rem: [(a) => a.rem(3), onNumbers((a) => a % 3)],
  neg: [(a) => a.neg(), onNumbers((a) => -a)],
  div: [(a, b) => a.rdiv(b), onNumbers((a, b) => b / a)],
  chain: [
    (a, b) => a.mul(0.5).add(b).pow(2).sqrt(),
    (a, b) =>
      onNumbers((half, other) => Math.sqrt((half + other) ** 2))(
        () => onNumbers((n) => n * 0.5)(a),
        b,
      ),
  ],
  lerp: [
    (a, b, c) => a.rx.lerp(b, c),
    (a, b, c) =>
      ([a(), b(), c()][0] ?? null) === null
        ? undefined
        : onNumbers((a, b, c) => a + (b - a) * c)(a, b, c),
  ],
  above: [(a) => a.gt(1), isAbove],
  not: [(a) => a.not(), (a) => !a()],
  within: [(a, b) => a.gt(1).and(b.gt(1).not()), (a, b) => isAbove(a) && !isAbove(b)],
  either: [(a, b) => a.gt(1).or(b.gt(1)), (a, b) => isAbove(a) || isAbove(b)],
  label: [
    (a, b) => a.gt(1).where(null, b.where(true, undefined)),
    (a, b) => (isAbove(a) ? null : b() ? true : undefined),
  ],
  where: [(a, b, c) => a.gt(1).where(b, c), (a, b, c) => (isAbove(a) ? b() : c())],
  and: [(a, b) => a.and(b), (a, b) => a() && b()],
  or: [(a, b) => a.or(b), (a, b) => a() || b()],
  caught: [(a, b) => a.rx.catch(b), (a, b) => (runGuarded(a).ok ? a() : b())],
  piped: [(a, _b, _c, count) => a.pipe((value) => count(() => failOn(value))), (a) => failOn(a())],
  sum: [(a, b, _c, count) => computed(() => count(() => a.value + b.value)), (a, b) => a() + b()],
  branch: [
    (a, b, c, count) => computed(() => count(() => (a.value % 2 ? b.value : c.value))),
    (a, b, c) => (a() % 2 ? b() : c()),
  ],
  nested: [
    (a, b, c, count) => computed(() => count(() => (a.value > 2 ? b : c))),
    (a, b, c) => (a() > 2 ? b() : c()),
  ],
  holder: [(a) => signal(a), (a) => a()],
};

const index = fc.nat(40);
const nodeSpec = fc.tuple(fc.constantFrom(...Object.keys(KINDS)), index, index, index);
const write = fc.tuple(
  fc.nat(SIGNALS - 1),
  fc.oneof({ arbitrary: fc.nat(4), weight: 6 }, fc.constantFrom(true, null, NaN, -0, -2.5)),
);
const step = fc.oneof(
  fc.record({ write }),
  fc.record({ batch: fc.array(write, { maxLength: 4 }) }),
  fc.record({ rollBack: fc.array(fc.tuple(write, index), { maxLength: 3 }) }),
  fc.record({ read: index }),
  fc.record({ watch: index }),
  fc.record({ dispose: index }),
);

const outcomeOf = (get) => {
  const result = runGuarded(get);
  if (result.ok) return result.value;
  return result.error.message.includes("three") ? "three" : "Cannot apply";
};

function check(specs, steps) {
  let values = Array.from({ length: SIGNALS }, (_, at) => at);
  const handles = values.map((value) => signal(value));
  const plain = values.map((_, at) => () => values[at]);
  let runs = new Map();
  const countFor = (key) => (fn) => (runs.set(key, (runs.get(key) ?? 0) + 1), fn());
  for (const [kind, ...sources] of specs) {
    const from = (list) => sources.map((source) => list[source % list.length]);
    const [getters, [build, recompute]] = [from(plain), KINDS[kind]];
    handles.push(build(...from(handles), countFor(handles.length)));
    plain.push(() => recompute(...getters));
  }
  const watchers = [];
  const assign = ([at, value]) => (handles[at].value = values[at] = value);
  const compare = (pick) => {
    const at = pick % handles.length;
    expect(outcomeOf(() => handles[at].value)).toBe(outcomeOf(plain[at]));
  };

  for (const step of steps) {
    runs = new Map();
    const before = watchers.map((watcher) => watcher.seen);
    if (step.write) assign(step.write);
    if (step.batch) batch(() => step.batch.forEach(assign));
    if (step.read !== undefined) compare(step.read);
    if (step.dispose !== undefined) watchers.splice(step.dispose % 4, 1)[0]?.effect.dispose();
    if (step.watch !== undefined) {
      const watcher = { at: step.watch % handles.length };
      const look = () => (watcher.seen = outcomeOf(() => handles[watcher.at].value));
      watcher.effect = effect(() => countFor(watcher)(look));
      watchers.push(watcher);
    }
    if (step.rollBack) {
      const saved = [...values];
      const failure = new Error("roll back");
      const attempt = () => {
        for (const [change, pick] of step.rollBack) (assign(change), compare(pick));
        runs = new Map();
        throw failure;
      };
      expect(runGuarded(() => transaction(attempt)).error).toBe(failure);
      values = saved;
      expect([...runs.keys()]).toEqual([]);
    }

    for (const count of runs.values()) expect(count).toBe(1);
    watchers.forEach((watcher, position) => {
      expect(watcher.seen).toBe(outcomeOf(plain[watcher.at]));
      const isUnchanged =
        Object.is(before[position], watcher.seen) && typeof watcher.seen !== "string";
      if ((step.write || step.batch) && isUnchanged) expect(runs.has(watcher)).toBe(false);
    });
  }
  handles.forEach((_, at) => compare(at));
}

test.each([
  ["never", Infinity],
  ["at once", 1],
  ["after a few runs", 3],
])(
  "fused %s, random graphs equal plain recomputation, and no node runs twice for one change",
  (_, runs) => {
    const usual = fusing.afterRuns;
    fusing.afterRuns = runs;
    onTestFinished(() => void (fusing.afterRuns = usual));
    const graphs = fc.array(nodeSpec, { minLength: 1, maxLength: 14, size: "max" });
    const steps = fc.array(step, { maxLength: 40, size: "max" });
    fc.assert(fc.property(graphs, steps, check), { seed: 2026, numRuns: seeds(1500) });
  },
);

test("an unwatched reader hears of a write that reaches it through watched values alone", () => {
  const source = signal(1);
  const watched = computed(() => source.value * 2);
  const watcher = effect(() => void watched.value);
  const reader = computed(() => watched.value + 1);
  const seen = [reader.value, (source.value++, reader.value)];
  watcher.dispose();
  source.value++;
  expect([...seen, reader.value]).toEqual([3, 5, 7]);
});
