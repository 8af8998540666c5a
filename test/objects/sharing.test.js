import fc from "fast-check";
import { expect, test } from "vitest";
import {
  computed,
  createHistory,
  effect,
  reactive,
  runGuarded,
  signal,
  toRaw,
  transaction,
} from "../../src/index.js";
import { seeds } from "../support/seeds.js";
import { record } from "../support/watching.js";

test("a raw reader hears of a write to a shared object, by whichever way it is made", () => {
  const item = { tags: [] };
  const state = signal({
    items: [item],
    selected: item,
    byId: new Map([[1, item]]),
    tag(it) {
      it.tags.push("m");
    },
  });
  const seen = record(state.items.map((each) => each.tags.join("")).join());
  state.selected.tags.push("s");
  state.byId.getitem(1).tags.push("i");
  state.tag(item);
  signal(item.tags).push("r");
  reactive(item).tags.push("v");
  expect(seen).toEqual(["", "s", "si", "sim", "simr", "simrv"]);
});

test("edits made before a reader came, or rolled back, do not wake it later", () => {
  const [state, other] = [signal({ a: { n: 0 } }), reactive({ n: 0 })];
  state.a.n = 1;
  const seen = record(state);
  runGuarded(() => transaction(() => ((state.a.n = 2), JSON.parse("{"))));
  other.n++;
  other.n++;
  expect(seen).toHaveLength(1);
});

test("a write behind the getter of a hidden object, or in a field's signal, is one in the object", () => {
  class Box {
    #rows = [{ n: 0 }];
    get rows() {
      return this.#rows;
    }
  }
  const state = signal({ box: new Box(), held: signal([{ n: 0 }]) });
  const [seen, history] = [record(state), createHistory([state])];
  state.box.rows[0].n = 1;
  state.held[0].n = 1;
  expect([seen.length, history.undo(9), state.value.box.rows[0].n]).toEqual([3, 2, 0]);
});

// Objects that point at each other in any way, cycles included. Each reader sums what it can reach.
const COUNT = 6;
const which = fc.nat(COUNT - 1);
const edit = fc.oneof(
  fc.record({ of: which, n: fc.nat(50) }),
  fc.record({ of: which, link: which }),
  fc.record({ of: which, unlink: fc.constant(true) }),
  fc.record({ of: which, raw: which, n: fc.nat(50) }),
);
const step = fc.oneof(
  edit,
  edit,
  fc.record({ watch: which }),
  fc.record({ read: which }),
  fc.record({ rollBack: fc.tuple(edit, which) }),
);

function reachableSum(start) {
  const reached = new Set([start]);
  for (const node of reached) node.links.forEach((next) => reached.add(next));
  return [...reached].reduce((sum, { n }) => sum + n, 0);
}

test("raw readers of random shared and cyclic data are never stale", () => {
  const check = (links, steps) => {
    const nodes = Array.from({ length: COUNT }, (_, n) => ({ n, links: [] }));
    for (const [from, to] of links) nodes[from].links.push(nodes[to]);
    const sums = nodes
      .map((node) => signal(node).pipe(reachableSum))
      .map((sum) => computed(() => sum.value));
    const watched = new Map();
    const apply = ({ of, n, link, unlink, raw }) => {
      if (raw !== undefined)
        signal(nodes[of]).mutate((node) => void ((node.n = n), node.links.push(nodes[raw])));
      else if (n !== undefined) reactive(nodes[of]).n = n;
      else if (unlink) signal(nodes[of]).links.shift();
      else reactive(nodes[of]).links.push(nodes[link]);
    };
    const compare = (at) => expect(sums[at].value).toBe(reachableSum(nodes[at]));
    for (const { watch, read, rollBack, ...change } of steps) {
      if (watch !== undefined) effect(() => void watched.set(watch, sums[watch].value));
      else if (read !== undefined) compare(read);
      else if (rollBack === undefined) apply(change);
      else
        expect(() =>
          transaction(() => (apply(rollBack[0]), compare(rollBack[1]), JSON.parse("{"))),
        ).toThrow(SyntaxError);
      watched.forEach((sum, at) => expect(sum).toBe(reachableSum(nodes[at])));
    }
    nodes.forEach((_, at) => compare(at));
  };
  const links = fc.array(fc.tuple(which, which), { maxLength: 7 });
  fc.assert(fc.property(links, fc.array(step, { maxLength: 25, size: "max" }), check), {
    seed: 2026,
    numRuns: seeds(1500),
  });
});

test("a path mends the index of an object that gained a child unseen", () => {
  for (const write of [(s) => (s.tags[0].n = 2), (s) => (reactive(s.value).tags[0].n = 2)]) {
    const s = signal({ tags: [] });
    const seen = record(s.pipe(({ tags }) => tags[0]?.n));
    s.edited = true;
    s.update((old) => (old.tags.push({ n: 1 }), { ...old }));
    s.edited = false;
    write(s);
    expect(seen).toEqual([undefined, 1, 2]);
  }
});

test.each([
  ["an Error", () => Object.assign(new Error(), { meta: { n: 1 } })],
  ["an array's extra property", () => Object.assign([], { meta: { n: 1 } })],
  [
    "a getter over a closure",
    (meta = { n: 1 }) => ({
      get meta() {
        return meta;
      },
    }),
  ],
  ["a prototype", () => Object.create({ meta: { n: 1 } })],
])("a write along a path through %s reaches raw readers", (_, make) => {
  const s = signal({ odd: make() });
  const seen = record(s.pipe(({ odd }) => odd.meta.n));
  s.odd.meta.n = 2;
  s.odd.meta.n = 3;
  expect(seen).toEqual([1, 2, 3]);
});

test("readers of many old copies of a container all stay current", () => {
  const shared = reactive({ n: 0 });
  const readers = [];
  for (let round = 1; round <= 40; round++) {
    readers.push(signal({ inner: { shared: toRaw(shared) } }).pipe(({ inner }) => inner.shared.n));
    readers.at(-1).value;
    shared.n = round;
    const polled = readers.filter((_, at) => (at + round) % 7 === 0 || at === round - 1);
    expect(polled.map((reader) => reader.value)).toEqual(polled.map(() => round));
  }
});

test("an object that is in a container twice is still in it after one removal", () => {
  const item = { n: 0 };
  const list = signal([item, item]);
  const seen = record(list.pipe((items) => items[0]?.n));
  list[0].n = 1;
  list.pop();
  reactive(item).n = 2;
  expect(seen).toEqual([0, 1, 2]);
});

test("containers built from views can be searched, and a signal's is cleared of them", () => {
  const rows = reactive([{ n: 1 }]);
  const [row] = rows;
  const [set, picked, s] = [reactive(new Set(rows)), reactive({ list: rows.slice() }), signal([])];
  s.value = rows.filter(Boolean);
  expect([
    set.has(row),
    set.add(row).size,
    picked.list.includes(row),
    signal([...rows]).includes(row).value,
  ]).toEqual([true, 1, true, true]);
  expect(s.value[0]).toBe(toRaw(row));
});
