// Each step of docs/upgrading.md for the core gives the result that commit a9d3c45 gave.

import { expect, test } from "vitest";
import { computed, createHistory, defineMethods, signal, unrecorded } from "../../src/index.js";

test("rx.set replaces a value that has its own set", () => {
  const buffer = signal(Buffer.from([1, 2, 3]));
  buffer.rx.set(Uint8Array.of(9));
  expect([...buffer.value]).toEqual([9]);
});

test("asReadonly guards what a call has found", () => {
  const found = signal([{ n: 1 }])
    .find(Boolean)
    .asReadonly();
  expect(() => (found.n.value = 2)).toThrow("read-only");
});

test("a comparison asks whether an optional signal is there", () => {
  const rows = signal([{ flag: signal(false) }, {}]);
  expect(rows.filter((row) => row.flag !== undefined).length.value).toBe(1);
});

test("a declared command runs once, whatever its name", () => {
  class Index {
    searches = 0;
    words = 1;
    search() {
      this.searches++;
      return this.words;
    }
  }
  defineMethods(Index, { commands: ["search"] });
  const index = signal(new Index());
  const result = index.search();
  index.words.value = 2;
  expect([result.value, index.searches.value]).toEqual([1, 1]);
});

test("a getter's unrecorded write survives undo", () => {
  const page = signal({
    n: 0,
    hits: 0,
    get shown() {
      unrecorded(() => this.hits++);
      return this.n;
    },
  });
  const history = createHistory([page]);
  page.n.value = 1;
  page.shown.value;
  history.undo();
  history.dispose();
  expect([page.value.n, page.value.hits]).toEqual([0, 1]);
});

test("notify does not run a computed again", () => {
  let runs = 0;
  const count = computed(() => ++runs);
  count.value;
  count.notify();
  expect(count.value).toBe(1);
});
