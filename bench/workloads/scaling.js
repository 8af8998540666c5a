// Workloads of this library alone. Each is a pair, and the figure is the second over the first.

import { pollAll, range, updating } from "./common.js";
import { chainOf } from "./fluent.js";
import { rowsOf, writingOneOf } from "./objects.js";

const building = (length) => (library) => () => library.read(chainOf(length)(library).ends[0]);

const undoing = (count) => async () => {
  const { createHistory, reactive } = await import("signified-ts");
  const rows = reactive(rowsOf(count));
  const history = createHistory([rows]);
  return (round) => {
    rows[(round * 7919) % count].quantity = round + 1;
    return history.undo();
  };
};

const afterPlugin = (workload) => async (library) => {
  const { plugins } = await import("signified-ts");
  const plugin = { read() {}, updated() {} };
  plugins.register(plugin);
  plugins.unregister(plugin);
  return workload(library);
};

const withPlugin = (workload) => async (library) => {
  const { plugins } = await import("signified-ts");
  plugins.register({ read() {}, updated() {} });
  return workload(library);
};

const reading = (make) => (library) => {
  const handles = Array.from({ length: 1000 }, () => make(library));
  return () => handles.reduce((count, handle) => count + (handle.value === null ? 0 : 1), 0);
};
const readingNumbers = reading(({ signal }) => signal(1));

/** 100 unwatched computeds are read, after a write to a signal that `attach` has given other readers. */
const polling = (attach) => (library) => {
  const { signal, computed } = library;
  const [source, other] = [signal(1), signal(0)];
  let last = source;
  const all = range(100, (_, left = last) => (last = computed(() => left.value + source.value)));
  attach?.(library, other);
  let writes = 0;
  const poll = pollAll(library, all);
  return () => (attach && (other.value = ++writes), poll());
};
const watching = ({ computed, effect }, other) => {
  const double = computed(() => other.value * 2);
  effect(() => void double.value);
};

const chain = updating(chainOf(1000));

export const scaling = {
  "updating a chain: 10,000 over 1,000 nodes": [chain, updating(chainOf(10_000))],
  "updating a chain: 100,000 over 10,000 nodes": [
    updating(chainOf(10_000)),
    updating(chainOf(100_000)),
  ],
  "building a chain: 10,000 over 1,000 nodes": [building(1000), building(10_000)],
  "writing a watched field: 100,000 over 10,000 rows": [
    writingOneOf(10_000),
    writingOneOf(100_000),
  ],
  "recording and undoing an edit: 100,000 over 1,000 rows": [undoing(1000), undoing(100_000)],
  "1,000 reads of `.value`: signals of objects over those of numbers": [
    readingNumbers,
    reading(({ signal }) => signal({})),
  ],
  "1,000 reads of `.value`: members over signals of numbers": [
    readingNumbers,
    reading(({ signal }) => signal({ n: 1 }).n),
  ],
  "polling 100 computeds: beside writes to a watched signal over alone": [
    polling(),
    polling(watching),
  ],
  "updating a chain: a plugin removed over none ever": [chain, afterPlugin(chain)],
  "updating a chain: a plugin registered over none": [chain, withPlugin(chain)],
};
