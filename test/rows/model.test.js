// Every selection beside plain array code, after random edits by every route.

import { deepStrictEqual, ok } from "node:assert";
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import {
  batch,
  createHistory,
  effect,
  explain,
  reactive,
  runGuarded,
  signal,
  sweep,
  transaction,
  unrecorded,
  untracked,
} from "../../src/index.js";
import { keyed } from "../../src/rows/index.js";
import { createStore, webStorage } from "../../src/store/index.js";
import { chance, seeds } from "./support.js";

const CITIES = ["Oslo", "Lima", "Bern", "Pune"];
const ROLLBACK = new Error("rolled back");

function createWorld(seed, length) {
  const random = chance(seed);
  let lastId = 0;
  // Quarters add up exactly, in any order.
  const amount = () => (random.below(12) === 0 ? null : random.below(40) / 4);
  const newRow = () => ({
    id: ++lastId,
    city: random.pick(CITIES),
    total: amount(),
    notes: { tags: Array(random.below(3)).fill("x") },
  });
  const area = new Map();
  const storage = {
    getItem: (key) => area.get(key) ?? null,
    setItem: (...pair) => area.set(...pair),
  };
  const openStore = () => createStore(webStorage(storage, "app"), { autosave: false });
  const store = openStore();
  const list = store.signal("rows", Array.from({ length }, newRow));
  const rates = signal(CITIES.map((city, rate) => ({ city, rate })));
  const inputs = { least: 3, from: 0, to: 5, descending: false, city: "Oslo", key: 1 };
  return {
    ...{ random, amount, newRow, store, openStore, list, rates },
    newId: () => ++lastId,
    inputs: Object.fromEntries(Object.entries(inputs).map(([name, it]) => [name, signal(it)])),
    orders: keyed(list, seed % 2 === 0 ? "id" : (row) => row.id),
    history: createHistory([list, rates]),
  };
}

function sortedBy(rows, valueOf, descending) {
  const present = rows.filter((row) => valueOf(row) !== null);
  const order = (a, b) => (valueOf(a) < valueOf(b) ? -1 : valueOf(a) > valueOf(b) ? 1 : 0);
  present.sort((a, b) => (descending ? order(b, a) : order(a, b)));
  return [...present, ...rows.filter((row) => valueOf(row) === null)];
}

const totalOf = (row) => row.total;
const totals = (rows) => rows.map(totalOf).filter((total) => total !== null);
const sumOf = (rows) => totals(rows).reduce((a, b) => a + b, 0);
const unlessEmpty = (summary) => (rows) =>
  totals(rows).length > 0 ? summary(totals(rows), rows) : undefined;

/** Pairs of a handle and the plain code that it must agree with. */
function claimsAbout({ list, orders, rates, inputs }) {
  const { least, from, to, descending, city, key } = inputs;
  const byCity = keyed(rates, "city");
  const plainRate = (row) => rates.peek().find((it) => it.city === row.city)?.rate ?? null;
  const all = [orders, () => list.peek()];
  const filter = ([rows, plain], test, plainTest = test) => [
    rows.filter(test),
    () => plain().filter(plainTest),
  ];
  const sort = ([rows, plain], valueOf, plainValue = valueOf) => [
    rows.sortBy(valueOf, { descending }),
    () => sortedBy(plain(), plainValue, descending.peek()),
  ];
  const slice = ([rows, plain]) => [
    rows.slice(from, to),
    () => plain().slice(from.peek(), to.peek()),
  ];
  const inCity = ([rows, plain]) => [
    rows.groupBy((row) => row.city).get(city),
    () => plain().filter((row) => row.city === city.peek()),
  ];
  const large = filter(all, (row) => row.total >= least.value);
  const ranked = sort(large, totalOf);
  const selections = [
    ...[all, large, ranked, slice(all), slice(large), slice(ranked), inCity(all), inCity(ranked)],
    filter(all, (row) => row.notes.tags.length > 0),
    sort(ranked, (row) => row.city),
    filter(slice(ranked), (row) => row.city !== "Lima"),
    slice(slice(sort(inCity(large), totalOf))),
    sort(all, (row) => byCity.get(row.city).rate.value ?? null, plainRate),
    // A join of the list with itself.
    filter(
      all,
      (row) => orders.get(row.id - 1).total.value > row.total,
      (row) => list.peek().find((it) => it.id === row.id - 1)?.total > row.total,
    ),
  ];
  return selections.flatMap(([rows, plain]) => {
    const groups = rows.groupBy((row) => row.city);
    const cities = (its) => [...new Set(its.map((row) => row.city))];
    const middle = (values) => {
      values.sort((a, b) => a - b);
      return (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
    };
    const claims = [
      [rows.keys, (its) => its.map((row) => row.id)],
      [rows.rows, (its) => its],
      [rows.size, (its) => its.length],
      [rows.get(key), (its) => its.find((row) => row.id === key.peek())],
      [rows.get(2).total, (its) => its.find((row) => row.id === 2)?.total],
      [rows.has(3), (its) => its.some((row) => row.id === 3)],
      [rows.sum(totalOf), sumOf],
      [rows.mean(totalOf), unlessEmpty((values, its) => sumOf(its) / values.length)],
      [rows.median(totalOf), unlessEmpty(middle)],
      [rows.min(totalOf), unlessEmpty((values) => Math.min(...values))],
      [rows.max(totalOf), unlessEmpty((values) => Math.max(...values))],
      [groups.keys, cities],
      [
        groups.summarize((group) => ({ keys: group.keys, total: group.sum(totalOf) })),
        (its) =>
          cities(its).map((name) => {
            const group = its.filter((row) => row.city === name);
            return { key: name, keys: group.map((row) => row.id), total: sumOf(group) };
          }),
      ],
    ];
    return claims.map(([handle, expected]) => ({
      handle,
      expected: () => untracked(() => expected(plain())),
    }));
  });
}

/** Each keeps the keys distinct. */
function editsTo(world) {
  const { random, amount, newRow, newId, list, orders, rates, inputs } = world;
  const { below, pick, shuffled } = random;
  const view = () => reactive(list.peek());
  const onRow = (edit) => () => {
    const at = below(list.peek().length);
    if (list.peek().length > 0) edit(list.peek()[at].id, at);
  };
  const refetched = () => {
    const kept = structuredClone(list.peek()).filter(() => below(10) > 0);
    for (const row of kept) if (below(6) === 0) Object.assign(row, { ...newRow(), id: row.id });
    kept.splice(below(kept.length + 1), 0, newRow(), newRow());
    return below(3) === 0 ? shuffled(kept) : kept;
  };
  const merge = () => {
    const rows = refetched();
    orders.merge(rows);
    deepStrictEqual(list.peek(), rows);
  };
  const edits = [
    onRow((id) => (orders.get(id).total.value = amount())),
    onRow((id) => (orders.get(id).city.value = pick(CITIES))),
    onRow((id) => orders.get(id).notes.tags.push("y")),
    onRow((id) => (orders.get(id).id.value = newId())),
    onRow((id) => (orders.get(id).value = { ...newRow(), id })),
    onRow((id) => orders.get(id).mutate((row) => (row.total = amount()))),
    onRow((id) => ok(orders.delete(id))),
    () => orders.add(newRow()),
    () => list.push(newRow()),
    () => list.unshift(newRow(), newRow()),
    () => list.pop(),
    () => list.reverse(),
    () => list.sort((a, b) => a.total - b.total),
    () => list.mutate((rows) => rows.splice(below(rows.length), 1, newRow())),
    onRow((_, at) => list.splice(at, below(3), newRow())),
    onRow((_, at) => (list[at].total.value = amount())),
    onRow((_, at) => (list[at].value = newRow())),
    onRow((_, at) => (view()[at].total = amount())),
    onRow((_, at) => view()[at].notes.tags.pop()),
    onRow((_, at) => batch(() => ([view()[0], view()[at]] = [view()[at], view()[0]]))),
    onRow((_, at) => batch(() => ([view()[0].id, view()[at].id] = [view()[at].id, view()[0].id]))),
    () => (view()[view().length] = newRow()),
    () => (view().length = Math.max(0, view().length - 1)),
    () => (list.value = [newRow(), ...list.peek().slice(1)]),
    () => (list.value = refetched()),
    merge,
    () => orders.merge(refetched().slice(0, 4), { keepOthers: true }),
    () => (rates[below(CITIES.length)].rate.value = below(3)),
    () => (inputs.least.value = below(8)),
    () => (inputs.from.value = below(12) - 3),
    () => (inputs.to.value = pick([undefined, below(list.peek().length + 3), -below(4)])),
    () => (inputs.descending.value = below(2) === 0),
    () => (inputs.city.value = pick(CITIES)),
    onRow((id) => (inputs.key.value = id)),
  ];
  return { edits, merge, refetched };
}

function check({ handle, expected }, value) {
  if (!isDeepStrictEqual(value, expected()))
    expect(value, explain(handle)).toStrictEqual(expected());
}

function play(seed, length, steps, share) {
  const world = createWorld(seed, length);
  const { random, list, history, store, openStore, inputs } = world;
  const { below, pick } = random;
  const { edits, merge, refetched } = editsTo(world);
  const claims = claimsAbout(world).filter(() => random.next() < share);
  let effectRuns = 0;
  const watch = (claim) => {
    claim.watcher = effect(() => {
      effectRuns++;
      claim.seen = structuredClone(claim.handle.value);
      check(claim, claim.seen);
    });
  };
  const checkSome = () => {
    for (const claim of claims) if (below(4) === 0) check(claim, claim.handle.value);
  };
  const editAndLook = () => {
    for (let left = 1 + below(3); left > 0; left--) {
      pick(edits)();
      if (below(2) === 0) checkSome();
    }
  };
  const rollBack = (body) => {
    const { error } = runGuarded(() =>
      transaction(() => {
        body();
        throw ROLLBACK;
      }),
    );
    if (error !== ROLLBACK) throw error;
  };
  const unnoticed = (body) => () => {
    const before = effectRuns;
    body();
    deepStrictEqual(effectRuns, before);
  };
  const others = [
    () => batch(editAndLook),
    () => history.undo(1 + below(2)),
    () => history.redo(),
    unnoticed(() => rollBack(editAndLook)),
    () => transaction(() => (editAndLook(), rollBack(editAndLook), editAndLook())),
    unnoticed(() => sweep(inputs.least, [0, 9], () => checkSome())),
    () => unrecorded(merge),
    () => {
      store.save();
      const elsewhere = openStore();
      const rows = refetched();
      elsewhere.signal("rows", []).value = rows;
      elsewhere.save();
      store.load();
      deepStrictEqual(list.peek(), rows);
    },
    () => {
      for (const claim of claims.filter(() => below(3) === 0)) {
        if (claim.watcher === undefined) watch(claim);
        else claim.watcher = void claim.watcher.dispose();
      }
    },
  ];
  for (const claim of claims) if (below(3) < seed % 3) watch(claim);
  for (let step = 0; step < steps; step++) {
    pick(below(3) === 0 ? others : edits)();
    for (const claim of claims) if (claim.watcher) check(claim, claim.seen);
    checkSome();
  }
  return claims.length;
}

test.each(seeds(12))("a short list agrees with plain arrays, seed %d", (seed) => {
  expect(play(seed, seed % 12, 60, 0.3)).toBeGreaterThan(20);
});

test.each(seeds(3))("a long list agrees with plain arrays, seed %d", (seed) => {
  expect(play(seed, 200, 50, 0.12)).toBeGreaterThan(5);
});
