// A view behaves as its object does, as far as the language lets a Proxy.

import vm from "node:vm";
import _ from "lodash";
import { describe, expect, test } from "vitest";
import {
  computed,
  createHistory,
  deepEqual,
  markRaw,
  reactive,
  signal,
  toRaw,
  unref,
} from "../../src/index.js";
import { holdsProxy } from "../support/data.js";
import { record } from "../support/watching.js";

test("stored functions keep their identity, their properties and new", () => {
  function Point() {
    this.x = 1;
  }
  function onClick() {
    return this;
  }
  const raw = {
    Point,
    onClick,
    handler: onClick,
    bound: onClick.bind(null),
    save: _.debounce(onClick, 1),
    list: [onClick],
  };
  const view = reactive(raw);
  view.later = function () {
    return this;
  };
  expect(Object.keys(raw).filter((key) => key !== "list" && view[key] !== raw[key])).toEqual([]);
  expect([view.list[0], new view.Point() instanceof Point]).toEqual([onClick, true]);
  const own = reactive({
    go(a, b) {
      return [this, a, b];
    },
  }).go;
  expect([own.name, own.length]).toEqual(["go", 2]);
});

describe.each([signal, reactive])("through %o", (wrap) => {
  test("a back-pointer that a method makes is written through, and then stored raw", () => {
    const raw = {
      size: 0,
      nodes: [],
      grow() {
        const node = { owners: new Set([this]), list: this };
        this.nodes.push(node);
        node.list.size++;
        return this.nodes.at(-1).owners.has(this);
      },
    };
    const seen = record(signal(raw).size);
    expect([unref(wrap(raw).grow()), seen, holdsProxy(raw)]).toEqual([true, [0, 1], false]);
  });

  test("a getter or a setter may replace itself, and that can be undone", () => {
    class Lazy {
      set x(value) {
        Object.defineProperty(this, "x", { value, writable: true, configurable: true });
      }
      get y() {
        return Object.defineProperty(this, "y", { value: 2 }).y;
      }
    }
    const raw = new Lazy();
    const [seen, history] = [record(signal(raw).x), createHistory([reactive(raw)])];
    wrap(raw).x = 1;
    history.undo();
    history.dispose();
    expect([seen, unref(wrap(raw).y), Object.keys(raw)]).toEqual([
      [undefined, 1, undefined],
      2,
      [],
    ]);
  });

  test("deeply frozen data keeps its identity", () => {
    const STEPS = Object.freeze([Object.freeze({ next: Object.freeze([/a/]) })]);
    const it = wrap({
      steps: STEPS,
      same() {
        return this.steps === STEPS && this.steps[0] === STEPS[0];
      },
    });
    expect(unref(it.same())).toBe(true);
  });

  test("a WeakMap's values are data", () => {
    const key = {};
    const map = wrap(new WeakMap([[key, { n: 1 }]]));
    const seen = record(() => unref(map.get(key).n));
    map.get(key).n = 2;
    expect(seen).toEqual([1, 2]);
  });

  test("a subarray and its whole hear of each other's writes", () => {
    const whole = wrap(new Uint8Array(4));
    const part = whole.subarray(2);
    const seen = [() => unref(whole[2]), () => unref(part.join())].map(record);
    part[0] = 1;
    whole.fill(2);
    expect(seen.map((values) => [...new Set(values)])).toEqual([
      [0, 1, 2],
      ["0,0", "1,0", "2,2"],
    ]);
  });

  test("the methods and getters of a collection's subclass are live", () => {
    class Prices extends Map {
      unit = 1;
      total() {
        return [...this.values()].reduce((sum, { n }) => sum + n * this.unit, 0);
      }
      get first() {
        return this.values().next().value;
      }
      put(key, n) {
        this.set(key, { n });
      }
    }
    const prices = wrap(new Prices());
    const total = wrap === signal ? prices.total() : computed(() => prices.total());
    const seen = record(total);
    prices.put("a", 1);
    prices.first.n = 2;
    prices.unit = 10;
    expect(seen).toEqual([0, 1, 2, 20]);
  });

  test("data from another realm is ordinary data", () => {
    const source =
      "({ map: new Map(), set: new Set(), date: new Date(0), list: [], bytes: new Uint8Array(1) })";
    const raw = vm.runInNewContext(source);
    const state = wrap(raw);
    const seen = record(() =>
      [
        state.map.size,
        state.getattr?.("set").size ?? state.set.size,
        state.date.getTime(),
        state.list.length,
        state.bytes[0],
      ]
        .map(unref)
        .join(),
    );
    const view = reactive(raw);
    [
      () => state.map.set(1, 1),
      () => view.set.add(1),
      () => state.date.setTime(1),
      () => state.list.push(1),
      () => state.bytes.fill(1),
    ].forEach((write) => write());
    expect([seen.length, seen.at(-1)]).toEqual([6, "1,1,1,1,1"]);
    expect(deepEqual(vm.runInNewContext(source), vm.runInThisContext(source))).toBe(true);
  });
});

test("lodash and Vitest know Dates, Maps and Sets in views", () => {
  const make = (n) => ({ date: new Date(n), map: new Map([[n, n]]), set: new Set([n]) });
  for (const key of ["date", "map", "set"]) {
    const [one, same, other] = [1, 1, 2].map((n) => reactive(make(n))[key]);
    expect([_.isEqual(one, same), _.isEqual(one, make(1)[key]), _.isEqual(one, other)]).toEqual([
      true,
      true,
      false,
    ]);
    expect(one).toEqual(make(1)[key]);
    expect(one).not.toEqual(other);
  }
  expect(_.cloneDeep(reactive(make(5))).date.getTime()).toBe(5);
});

test("an heir of a view reads through it, runs its accessors on itself, and keeps its writes", () => {
  const view = reactive({
    n: 1,
    get twice() {
      return this.n * 2;
    },
    set twice(it) {
      this.n = it / 2;
    },
  });
  const heir = Object.create(view);
  const seen = record(() => heir.twice);
  view.n = 2;
  heir.twice = 10;
  expect([seen, heir.twice, view.n]).toEqual([[2, 4], 10, 2]);
});

test("a Proxy around a view writes through it, and one inside hears its writes", () => {
  const [list, keys] = [reactive([]), []];
  const seen = record(() => list.join());
  new Proxy(list, {}).push(1);
  new Proxy(list, {})[0] = 2;
  reactive(
    new Proxy({}, { set: (to, key, value) => keys.push(key) && Reflect.set(to, key, value) }),
  ).b = 2;
  expect([seen, keys]).toEqual([["", "1", "2"], ["b"]]);
});

test("hasOwn and descriptors follow their own key, and give views", () => {
  const view = reactive({ inner: { n: 1 } });
  const seen = [() => Object.hasOwn(view, "a"), () => view.inner.n].map(record);
  view.other = 1;
  view.a = 1;
  Object.getOwnPropertyDescriptor(view, "inner").value.n = 2;
  expect(seen).toEqual([
    [false, true],
    [1, 2],
  ]);
});

test("marking comes into force late, and storing the same view again is no change", () => {
  const [chart, user] = [{}, reactive({})];
  const view = reactive({ chart, user });
  const seen = record(() => view.user);
  view.chart;
  markRaw(chart);
  view.user = user;
  expect([view.chart === chart, seen.length, toRaw(view).chart]).toEqual([true, 1, chart]);
});

test("a computed follows a key that is missing, watched or not, and rests for other keys", () => {
  const map = reactive(new Map());
  let runs = 0;
  const found = computed(() => (runs++, map.get("k")));
  found.value;
  map.set("other", 1);
  found.subscribe(() => {}).unsubscribe();
  map.set("another", 1);
  found.subscribe(() => {}).unsubscribe();
  expect([found.value, runs]).toEqual([undefined, 1]);
  const seen = [
    () => map.set("k", 1),
    () => map.set("k", 2),
    () => map.delete("k"),
    () => map.set("k", 3),
  ].map((write) => (write(), found.value));
  expect(seen).toEqual([1, 2, undefined, 3]);
});
