// What everyday programs do, and must get right.

import { expect, test } from "vitest";
import {
  computed,
  deepEqual,
  linkedSignal,
  reactive,
  signal,
  transaction,
} from "../../src/index.js";
import { catchWarnings } from "../support/warnings.js";
import { record } from "../support/watching.js";

const people = () => ["a", "b", "c"].map((name, id) => ({ id, name }));

class Tags {
  list = [];
  #count = 0;
  put(tag) {
    this.list.push(tag + ++this.#count);
  }
}

test.each([
  ["a member", (draft) => (draft.address.city.value = "Lima")],
  ["a built-in command", (draft) => draft.rows.push({})],
  ["what a chain has found", (draft) => (draft.rows.find(Boolean).n.value = 1)],
  ["a loop", (draft) => [...draft.rows.filter(Boolean)].forEach((row) => row.n.value++)],
  ["forEach", (draft) => draft.rows.forEach((row) => row.n++)],
  ["mutate", (draft) => draft.address.mutate((address) => (address.city = "Lima"))],
  ["hidden state", (draft) => draft.tags.put("x")],
])("an edit through %s keeps a linked draft, until its source changes", (_, edit) => {
  const saved = signal({ name: "A", address: {}, rows: [{ n: 0 }], tags: new Tags() });
  const drafts = [
    linkedSignal(() => ({ ...saved.value })),
    linkedSignal({ source: saved, computation: (value) => ({ ...value }) }),
  ];
  for (const draft of drafts) {
    const names = record(draft.name);
    draft.name.value = "B";
    edit(draft);
    edit(draft);
    expect(names).toEqual(["A", "B"]);
  }
  saved.name.value = "C";
  expect(drafts.map((draft) => draft.name.value)).toEqual(["C", "C"]);
});

test("a signal that is written during an edit still resets what is linked to it", () => {
  const page = signal(1);
  const draft = linkedSignal(() => ({ page: page.value, picked: [] }));
  draft.mutate(({ picked }) => (picked.push(1), page.set(2)));
  expect(draft.value).toEqual({ page: 2, picked: [] });
});

test("a linked selection stays on its row while that is edited, or an edit is rolled back", () => {
  const list = signal(people());
  const picked = linkedSignal(() => list.value[0]);
  picked.value = list.value[2];
  const names = record(() => picked.value.name);
  picked.name.value = "x";
  expect(() => transaction(() => ((picked.name.value = "no"), JSON.parse("{")))).toThrow();
  picked.name.value = "xy";
  expect([names, list.value[0].name]).toEqual([["c", "x", "xy"], "a"]);
});

test("equals is honoured, unless the result holds the edited object", () => {
  const list = signal(people());
  const derive = (fn, equals = deepEqual) => record(computed(() => fn(list.value), { equals }));
  const runs = [
    derive((rows) => rows.map(({ id }) => id)),
    derive((rows) => rows.slice(1)),
    derive((rows) => rows[1]),
    derive((rows) => rows.slice(0, 1)),
    derive(
      (rows) => rows.find(({ name }) => name > "b"),
      () => true,
    ),
  ];
  list[0].name.value = "x";
  expect(runs.map(({ length }) => length)).toEqual([1, 1, 1, 2, 2]);
});

test.each([
  ["an operator", 1, (it) => it.add(1).mul(2), 4],
  ["a branch", 1, (it) => signal(true).where(it.add(1), 7), 2],
  ["a call", [1, 2], (it) => it.filter((n) => n > 1), [2]],
  ["an argument", 1, (it) => signal([1, 2]).includes(it), true],
  ["a member", { next: { n: 2 } }, (it) => it.next, { n: 2 }],
  ["a closure", 1, (it) => computed(() => it.value + 1), 2],
])("a signal that is assigned %s of itself stores the present value", (_, start, next, result) => {
  const it = signal(start);
  it.value = next(it);
  expect([it.value, it.value]).toEqual([result, result]);
});

test("a signal still follows any other handle, whose closure may read what is set later", () => {
  const [source, follower, late] = [signal(1), signal(0), {}];
  follower.value = computed(() => source.value + late.extra);
  late.extra = 10;
  expect(follower.value).toBe(11);
  source.value = 2;
  expect(follower.value).toBe(12);
  follower.value = signal(false).where(follower, source);
  source.value = 3;
  expect(follower.value).toBe(3);
});

test.each([
  [() => new Uint8Array(2), (bins, n) => (bins[n]++, bins)],
  [() => ({ bins: new Uint8Array(2) }), (all, n) => (all.bins[n]++, all)],
  [() => new Date(0), (date, n) => (date.setTime(+date + n + 1), date)],
])("reduce starts afresh from %s", (make, step) => {
  const list = signal([0, 1]);
  const total = list.reduce(step, make());
  total.value;
  list.push(1);
  expect(total.value).toEqual([0, 1, 1].reduce(step, make()));
});

test("reduce refuses to start again from an instance that it has changed", () => {
  class Total {
    n = 0;
  }
  const list = signal([1]);
  const total = list.reduce((it, n) => ((it.n += n), it), new Total());
  expect(total.n.value).toBe(1);
  list.push(2);
  expect(() => total.value).toThrow(/Total.*pipe\(\)/);
});

test("await on an async command's handle warns, and await on its value waits", async () => {
  const warnings = catchWarnings();
  const shop = signal({
    rows: 0,
    async load() {
      this.rows = await (this.rows + 1);
    },
  });
  await shop.load().value;
  expect([shop.rows.value, warnings]).toEqual([1, []]);
  await shop.load();
  expect(warnings).toEqual([expect.stringMatching(/load\(\).*\.value/)]);
});

test("what a command wrote does not outdate its result", () => {
  const warnings = catchWarnings();
  const team = signal({
    people: [],
    hire(name) {
      this.people.push({ name, id: this.people.length });
      return this.people.at(-1);
    },
  });
  const ada = team.hire("Ada");
  const names = record(ada.name);
  ada.name.value = "Ada L";
  team.hire("Bob");
  expect([names, warnings]).toEqual([["Ada", "Ada L"], []]);
});

test("a chain is not pinned to what its callback gave while it was being built", () => {
  const [list, late] = [signal(people()), {}];
  const chains = [
    list.find(({ id }) => id > late.least).name.toUpperCase(),
    list.filter(({ id }) => !(id <= late.least))[0].id.add(10),
  ];
  late.least = 1;
  expect(chains.map(({ value }) => value)).toEqual(["C", 12]);
});

test("a signal or a member of something else than a list has no iterator", () => {
  const state = signal({ list: [1], n: 1 });
  const has = (handle) => Symbol.iterator in handle;
  expect([signal(1), state, state.n].some(has)).toBe(false);
  expect([signal([1]), state.list, computed(() => [1])].every(has)).toBe(true);
  expect([...computed(() => [1])].map(({ value }) => value)).toEqual([1]);
});

test.each([signal, reactive])("as many rows can be pushed as onto a plain array", (wrap) => {
  const [raw, many] = [[1], Array(100_000).fill(0)];
  wrap(raw).push(...many);
  wrap(raw).splice(1, 1, ...many);
  expect([raw.length, raw[0]]).toEqual([200_000, 1]);
});
