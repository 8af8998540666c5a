// Random calls on a class with every kind of method, beside the same calls on a plain twin.

import fc from "fast-check";
import { expect, test } from "vitest";
import { computed, defineMethods, effect, reactive, signal } from "../../src/index.js";
import { holdsProxy } from "../support/data.js";
import { seeds } from "../support/seeds.js";

const makeClass = () =>
  class Board {
    cards = [];
    byId = new Map();
    links = 0;
    isOpen = true;
    cache = undefined;

    add(id) {
      const card = { id, points: 0, tags: [], board: this };
      this.cards.push(card);
      this.byId.set(id, card);
      card.board.links++;
      return card;
    }
    drop(id) {
      this.cards = this.cards.filter((card) => card !== this.byId.get(id));
      this.byId.delete(id);
    }
    close() {
      if (this.isOpen) this.isOpen = false;
      return this;
    }
    open() {
      if (!this.isOpen) this.isOpen = true;
      return this;
    }
    card(id) {
      return this.byId.get(id);
    }
    total() {
      return this.cards.reduce((sum, card) => sum + card.points + card.tags.length, 0);
    }
    toText() {
      const ids = this.cards.map((card) => card.id).join();
      if (this.cache?.ids !== ids) this.cache = { ids, text: `[${ids}]` };
      return this.cache.text;
    }
  };

const QUERIES = [
  (b) => b.total(),
  (b) => b.toText(),
  (b) => b.links,
  (b) => b.isOpen,
  (b) => b.card(1)?.points,
  (b) => b.byId.get(2)?.tags.join(),
];

/** Those that go through a card need it to be there. */
const STEPS = [
  (b, id) => b.add(id),
  (b, id) => b.add(id).tags.push("new"),
  (b, id) => b.drop(id),
  (b, id) => b.close().open().close().add(id),
  (b) => b.open().open(),
  (b, id, n) => (b.cards.find((card) => card.id === id).points = n),
  (b, id, n) => b.byId.get(id).tags.push(n),
  (b, id, n) => (b.card(id).points = n),
  (b, id) => b.cards.filter((card) => card.id === id)[0].board.drop(id),
];
const FREE_STEPS = 5;

function check(commands, queries, isStarred, steps) {
  const Board = makeClass();
  const changing = isStarred ? ["add", "drop", "close", "open"] : commands;
  defineMethods(Board, { commands: changing, queries: isStarred ? "*" : queries });
  const [twin, raw] = [new Board(), new Board()];
  const ways = [signal(raw), reactive(raw)];
  const readers = QUERIES.flatMap((query) =>
    [
      query(ways[0]),
      query(ways[0]),
      computed(() => query(ways[1])),
      computed(() => query(ways[1])),
    ].map((handle, at) => {
      const reader = { query, handle };
      if (at % 2) effect(() => void (reader.seen = handle.value));
      return reader;
    }),
  );
  for (const [choice, way, id, n] of steps) {
    if (choice >= FREE_STEPS && !twin.byId.has(id)) continue;
    for (const board of [twin, ways[way]]) STEPS[choice](board, id, n);
    expect(holdsProxy(raw)).toBe(false);
    for (const reader of readers) {
      expect("seen" in reader ? reader.seen : reader.handle.value).toBe(reader.query(twin));
    }
  }
}

test("declared or not, through a handle or a view, every query is current after every call", () => {
  const step = fc.tuple(fc.nat(STEPS.length - 1), fc.nat(1), fc.nat(2), fc.nat(9));
  const commands = fc.subarray(["add", "drop", "close", "open"]);
  const queries = fc.subarray(["card", "total", "toText"]);
  const steps = fc.array(step, { maxLength: 20, size: "max" });
  fc.assert(fc.property(commands, queries, fc.boolean(), steps, check), {
    seed: 2026,
    numRuns: seeds(250),
  });
});
