// One row is edited under a filter, a total and a top 20: with `keyed`, with TanStack DB, and by
// scanning a plain array again. Run after a build: node bench/rows.js [rows…]

import { deepStrictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Beyond this, the peer takes minutes to build. */
const PEER_LIMIT = 100_000;
const CHECKED_EDITS = 3;
const SAMPLES = 10;
const SAMPLE_MS = 100;

/** No two rows ever have the same total, so that all sides agree on the top 20. */
const totalFor = (id, round) => (Math.imul(id + round, 0x9e3779b1) >>> 22) * 2 ** 20 + id;
const createRows = (length) =>
  Array.from({ length }, (_, id) => ({
    id,
    city: `City ${id % 50}`,
    status: id % 2 === 0 ? "open" : "paid",
    total: totalFor(id, 0),
  }));

const isOpen = (row) => row.status === "open";

/** Each gives a function that builds on some rows, which gives `edit(id, total)` and `result()`. */
const sides = {
  async keyed() {
    const { effect, signal } = await import("signified-ts");
    const { keyed } = await import("signified-ts/rows");
    return (rows) => {
      const orders = keyed(signal(rows), "id");
      const open = orders.filter(isOpen);
      const total = open.sum((row) => row.total);
      const top = open.sortBy((row) => row.total, { descending: true }).slice(0, 20);
      let shown;
      effect(() => void (shown = [total.value, top.keys.value]));
      return { edit: (id, value) => (orders.get(id).total.value = value), result: () => shown };
    };
  },
  plain: () => (rows) => {
    const scan = () => {
      const open = rows.filter(isOpen);
      const total = open.reduce((sum, row) => sum + row.total, 0);
      const top = open.sort((a, b) => b.total - a.total).slice(0, 20);
      return [total, top.map((row) => row.id)];
    };
    let shown = scan();
    return {
      edit: (id, value) => ((rows[id].total = value), (shown = scan())),
      result: () => shown,
    };
  },
  async tanstack() {
    const db = await import("@tanstack/db");
    return async (rows) => {
      const options = db.localOnlyCollectionOptions({ getKey: (row) => row.id, initialData: rows });
      const orders = db.createCollection(options);
      orders.createIndex((row) => row.total, { indexType: db.BTreeIndex });
      const open = (query) =>
        query.from({ row: orders }).where(({ row }) => db.eq(row.status, "open"));
      // Nearly all of its time for an edit goes to this total, and little to the top 20.
      const total = db.createLiveQueryCollection((query) =>
        open(query).select(({ row }) => ({ total: db.sum(row.total) })),
      );
      const top = db.createLiveQueryCollection((query) =>
        open(query)
          .orderBy(({ row }) => row.total, "desc")
          .limit(20),
      );
      await Promise.all([total.preload(), top.preload()]);
      return {
        edit: (id, value) =>
          orders.update(id, (row) => void (row.total = value)).isPersisted.promise,
        result: () => [total.toArray[0].total, top.toArray.map((row) => row.id)],
      };
    };
  },
};

async function heapInUse() {
  await new Promise(setImmediate);
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** Other work on the machine only ever adds time, so the least of the samples counts. */
async function measure(side, length) {
  const build = await sides[side]();
  const created = performance.now();
  const rows = createRows(length);
  const creating = performance.now() - created;
  const before = await heapInUse();
  const start = performance.now();
  const { edit, result } = await build(rows);
  const building = performance.now() - start;
  let round = 0;
  // Every edit is of an open row, and of another one.
  const editNext = () => {
    const id = 2 * ((++round * 7919) % (length / 2));
    return edit(id, totalFor(id, round));
  };
  const results = [];
  while (round < CHECKED_EDITS) results.push((await editNext(), result()));
  const bytes = ((await heapInUse()) - before) / rows.length;
  let editing = Infinity;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const [began, first] = [performance.now(), round];
    while (performance.now() - began < SAMPLE_MS) (await editNext(), result());
    editing = Math.min(editing, (performance.now() - began) / (round - first));
    await new Promise(setImmediate);
  }
  return { creating, building, editing, bytes, results };
}

/** The best of some processes. Building is timed cold, as a program meets it. */
function inProcesses(side, length) {
  const args = ["--expose-gc", fileURLToPath(import.meta.url), "--measure", side, length];
  const options = { env: { ...process.env, NODE_ENV: "production" } };
  const runs = Array.from({ length: side === "tanstack" || length > 100_000 ? 1 : 3 }, () =>
    JSON.parse(execFileSync(process.execPath, args, options)),
  );
  const least = (name) => Math.min(...runs.map((run) => run[name]));
  return {
    ...runs[0],
    creating: least("creating"),
    building: least("building"),
    editing: least("editing"),
  };
}

const short = (number) =>
  Number(number.toPrecision(2)).toLocaleString("en", { maximumFractionDigits: 9 });
const time = (ms) => (ms < 1 ? `${short(ms * 1000)} µs` : `${short(ms)} ms`);

const LINES = {
  "one edit": ({ ours }) => time(ours.editing),
  "one edit, TanStack DB": ({ peer }) => peer && time(peer.editing),
  "one edit, scanning a plain array again": ({ plain }) => time(plain.editing),
  "**one edit, over TanStack DB**": ({ ours, peer }) => peer && short(ours.editing / peer.editing),
  "**one edit, over the plain scan**": ({ ours, plain }) => short(ours.editing / plain.editing),
  building: ({ ours }) => time(ours.building),
  "building, TanStack DB": ({ peer }) => peer && time(peer.building),
  "building, the first plain scan": ({ plain }) => time(plain.building),
  "**building, over the plain scan**": ({ ours, plain }) => short(ours.building / plain.building),
  "the same, with making the rows on both sides": ({ ours, plain }) =>
    short((ours.creating + ours.building) / (plain.creating + plain.building)),
  "**bytes of heap a row, beyond the data**": ({ ours }) => short(ours.bytes),
  "bytes of heap a row, TanStack DB": ({ peer }) => peer && short(peer.bytes),
};

function report(lengths) {
  const columns = lengths.map((length) => {
    const [ours, plain] = [inProcesses("keyed", length), inProcesses("plain", length)];
    const peer = length <= PEER_LIMIT ? inProcesses("tanstack", length) : undefined;
    for (const other of [ours, peer ?? ours]) deepStrictEqual(other.results, plain.results);
    return { ours, plain, peer };
  });
  const table = [
    ["rows", ...lengths.map((length) => length.toLocaleString("en"))],
    ["---", ...lengths.map(() => "--:")],
    ...Object.entries(LINES).map(([name, cell]) => [
      name,
      ...columns.map((it) => cell(it) ?? "not run"),
    ]),
  ];
  console.log(table.map((cells) => `| ${cells.join(" | ")} |`).join("\n"));
}

const args = process.argv.slice(2);
if (args[0] === "--measure") {
  // The peer leaves timers running.
  process.stdout.write(JSON.stringify(await measure(args[1], Number(args[2]))), () =>
    process.exit(),
  );
} else {
  report(args.length > 0 ? args.map(Number) : [10_000, 100_000, 1_000_000]);
}
