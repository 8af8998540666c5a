// Classes from other people's libraries: how each is made, asked and changed, and its declaration.

import { EventEmitter } from "node:events";
import { Temporal } from "@js-temporal/polyfill";
import * as aq from "arquero";
import Big from "big.js";
import { Chess } from "chess.js";
import currency from "currency.js";
import { scaleLinear } from "d3-scale";
import dayjs from "dayjs";
import Decimal from "decimal.js";
import Denque from "denque";
import Fraction from "fraction.js";
import Fuse from "fuse.js";
import Graph from "graphology";
import * as Immutable from "immutable";
import { LRUCache } from "lru-cache";
import { DateTime } from "luxon";
import { Heap, Trie } from "mnemonist";
import moment from "moment";
import SemVer from "semver/classes/semver.js";
import { Object3D, Vector3 } from "three";
import tinycolor from "tinycolor2";
import * as Y from "yjs";
import { z } from "zod";

/** An immutable value, which is kept in a field and replaced. */
const value = (type, make, inputs, ...queries) => ({
  target: () => type,
  make: () => ({ it: make(inputs[0]) }),
  queries: queries.map((query) => (box) => query(box.it)),
  steps: inputs.slice(1).map((input) => (box) => (box.it = make(input))),
});

/** An object that its `commands` change. */
const object = (type, commands, make, queries, steps) => ({
  target: () => type,
  commands,
  make,
  queries,
  steps,
});

const listener = function () {}.bind(null);

export const LIBRARIES = {
  luxon: value(
    DateTime,
    (iso) => DateTime.fromISO(iso, { locale: "en" }),
    ["2026-02-28", "2027-07-04"],
    (d) => d.toFormat("LLLL"),
    (d) => d.minus({ days: 40 }).toISODate(),
    (d) => d.set({ day: 1 }).weekday,
  ),
  dayjs: value(
    dayjs,
    dayjs,
    ["2026-02-28", "2027-07-04"],
    (d) => d.add(2, "week").format("DD/MM"),
    (d) => d.startOf("year").year(),
  ),
  Temporal: value(
    Temporal.PlainDate,
    (iso) => Temporal.PlainDate.from(iso),
    ["2026-02-28", "2027-07-04"],
    (d) => d.add({ days: 1 }).month,
    (d) => d.since("2020-01-01").days,
  ),
  "big.js": value(
    Big,
    (text) => new Big(text),
    ["-4.75", "9.5"],
    (n) => n.mod(2).toFixed(1),
    (n) => n.times(2).lt(0),
    (n) => n.abs().plus(1).toNumber(),
  ),
  "decimal.js": value(
    Decimal,
    (text) => new Decimal(text),
    ["2.25", "9"],
    (n) => n.sqrt().mul(2).toFixed(1),
    (n) => n.plus(1).isInteger(),
    (n) => n.decimalPlaces(),
  ),
  "fraction.js": value(
    Fraction,
    (text) => new Fraction(text),
    ["1/3", "5/7"],
    (n) => n.add("1/2").toFraction(),
    (n) => n.inverse().compare(2),
  ),
  "currency.js": value(
    currency,
    currency,
    [2.51, 1000],
    (n) => n.add(0.01).format(),
    (n) => n.multiply(3).dollars(),
  ),
  immutable: value(
    Immutable.Map,
    Immutable.Map,
    [{ x: 1 }, { x: 2, y: 3 }],
    (m) => m.set("z", 0).size,
    (m) => m.map((n) => n * 2).toJS(),
    (m) => m.hashCode(),
  ),
  arquero: value(
    aq.ColumnTable,
    (n) => aq.table({ n }),
    [
      [2, 1],
      [5, 7, 6],
    ],
    (t) => t.filter("d => d.n > 1").numRows(),
    (t) => t.orderby("n").array("n"),
  ),
  zod: value(
    z.ZodString,
    (least) => z.string().min(least),
    [1, 5],
    (schema) => schema.safeParse("abc").success,
  ),
  tinycolor2: object(
    tinycolor,
    ["darken", "setAlpha"],
    () => tinycolor("tomato"),
    [(c) => c.toRgbString(), (c) => c.getBrightness()],
    [(c) => c.darken(20), (c) => c.setAlpha(0.5)],
  ),
  moment: object(
    moment,
    ["add", "startOf"],
    () => moment.utc("2026-02-28"),
    [(m) => m.format("ll"), (m) => m.daysInMonth()],
    [(m) => m.add(3, "days"), (m) => m.startOf("year")],
  ),
  semver: object(
    SemVer,
    ["inc"],
    () => new SemVer("1.2.3"),
    [(v) => v.version, (v) => v.compare("1.3.0")],
    [(v) => v.inc("minor"), (v) => v.inc("major")],
  ),
  denque: object(
    Denque,
    ["push", "shift"],
    () => new Denque([1]),
    [(q) => q.peekBack(), (q) => q.toArray(), (q) => q.length],
    [(q) => q.push(2), (q) => q.shift(), (q) => q.shift()],
  ),
  "mnemonist Heap": object(
    Heap,
    ["push", "pop"],
    () => Heap.from([3, 5]),
    [(h) => h.size, (h) => h.toArray()],
    [(h) => h.push(1), (h) => h.pop()],
  ),
  "mnemonist Trie": object(
    Trie,
    ["add", "delete"],
    () => Trie.from(["tea"]),
    [(t) => t.find("te").length, (t) => t.has("ten")],
    [(t) => t.add("ten"), (t) => t.delete("tea")],
  ),
  graphology: object(
    Graph,
    ["mergeEdge", "dropNode"],
    () => new Graph(),
    [(g) => g.size, (g) => g.nodes(), (g) => g.hasNode("y")],
    [(g) => g.mergeEdge("x", "y"), (g) => g.dropNode("y")],
  ),
  three: object(
    Object3D,
    ["add", "rotateX"],
    () => new Object3D(),
    [(o) => o.scale.length(), (o) => o.children.length, (o) => o.rotation.x],
    [(o) => o.scale.add(new Vector3(1, 0, 1)), (o) => o.add(new Object3D()), (o) => o.rotateX(0.5)],
  ),
  "chess.js": object(
    Chess,
    ["move", "undo"],
    () => new Chess(),
    [(c) => c.turn(), (c) => c.moves().length, (c) => c.history(), (c) => c.isCheck()],
    [(c) => c.move("e4"), (c) => c.move("f5"), (c) => c.move("Qh5"), (c) => c.undo()],
  ),
  "lru-cache": object(
    LRUCache,
    ["set", "delete"],
    () => new LRUCache({ max: 1 }),
    [(c) => c.size, (c) => c.has("x")],
    [(c) => c.set("x", 1), (c) => c.set("y", 2), (c) => c.delete("y")],
  ),
  yjs: object(
    Y.Text,
    ["insert", "delete"],
    () => new Y.Doc().getText("note"),
    [(t) => t.length, (t) => t.toDelta()],
    [(t) => t.insert(0, "ac"), (t) => t.insert(1, "b"), (t) => t.delete(0, 2)],
  ),
  "fuse.js": object(
    Fuse,
    ["add", "removeAt"],
    () => new Fuse(["pear"]),
    [(f) => f.search("pea").length],
    [(f) => f.add("peach"), (f) => f.removeAt(0)],
  ),
  EventEmitter: object(
    EventEmitter,
    ["on", "off", "emit"],
    () => new EventEmitter(),
    [(e) => e.listenerCount("go")],
    [(e) => e.on("go", listener), (e) => e.emit("go"), (e) => e.off("go", listener)],
  ),
  "d3-scale": {
    target: (raw) => raw.y,
    commands: ["range"],
    make: () => ({ y: scaleLinear([0, 4], [0, 8]) }),
    queries: [(chart) => chart.y(1), (chart) => chart.y.invert(2)],
    steps: [(chart) => chart.y.range([0, 40])],
  },
};
