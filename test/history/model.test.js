import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import {
  batch,
  computed,
  createHistory,
  effect,
  reactive,
  runGuarded,
  signal,
  transaction,
} from "../../src/index.js";
import { fingerprint, holdsProxy } from "../support/data.js";
import {
  applyEdit,
  build,
  clone,
  editSpec,
  handleAt,
  pathsIn,
  rootSpec,
  valueAt,
} from "../support/edits.js";
import { seeds } from "../support/seeds.js";

beforeEach(() => void vi.useFakeTimers({ toFake: ["performance"] }));
afterEach(() => void vi.useRealTimers());

const { change } = fc.letrec((tie) => ({
  change: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: fc.record({ edit: editSpec }), weight: 6 },
    { arbitrary: fc.record({ replace: rootSpec }), weight: 1 },
    { arbitrary: fc.record({ batch: fc.array(tie("change"), { maxLength: 3 }) }), weight: 1 },
    {
      arbitrary: fc.record({
        transaction: fc.array(tie("change"), { maxLength: 3 }),
        fails: fc.boolean(),
      }),
      weight: 3,
    },
  ),
}));
const step = fc.oneof(
  { arbitrary: change, weight: 4 },
  fc.record({ undo: fc.nat(3) }),
  fc.record({ redo: fc.nat(3) }),
  fc.record({ travel: fc.nat(20) }),
);

function check(spec, steps) {
  let model = build(spec);
  const doc = signal(build(spec));
  const history = createHistory([doc]);
  /** A clone of the model, and the history's own snapshot, for each state that can be reached. */
  const states = [{ model: clone(model), snapshot: history.snapshot() }];
  let position = 0;
  let effectRuns = 0;

  const readers = pathsIn(model).flatMap(({ path }, at) =>
    [
      handleAt(doc, path).pipe(fingerprint),
      computed(() => fingerprint(valueAt(reactive(doc.value), path))),
    ].map((derived, way) => {
      const reader = { path, derived };
      if ((at + way) % 2 === 0) effect(() => void (effectRuns++, (reader.seen = derived.value)));
      return reader;
    }),
  );
  const compare = (isSettled) => {
    expect(fingerprint(doc.value)).toBe(fingerprint(model));
    for (const reader of readers) {
      const expected = fingerprint(valueAt(model, reader.path));
      if (isSettled && "seen" in reader) expect(reader.seen).toBe(expected);
      expect(reader.derived.value).toBe(expected);
    }
  };

  const apply = (change) => {
    if (change.edit) applyEdit(change.edit, model, doc, reactive(doc.value));
    if (change.replace) [model, doc.value] = [build(change.replace), build(change.replace)];
    if (change.batch) batch(() => change.batch.forEach(apply));
    if (!change.transaction) return;
    const [before, failure] = [clone(model), new Error("roll back")];
    const outcome = runGuarded(() =>
      transaction(() => {
        change.transaction.forEach(apply);
        compare(false);
        if (change.fails) throw failure;
      }),
    );
    if (!outcome.ok && outcome.error !== failure) throw outcome.error;
    if (change.fails) model = before;
  };

  const moveTo = (target) => {
    position = Math.min(Math.max(target, 0), states.length - 1);
    model = clone(states[position].model);
  };
  const stepsBehind = () => history.redo(history.undo(Infinity));

  for (const step of steps) {
    if ("undo" in step) (history.undo(step.undo), moveTo(position - step.undo));
    else if ("redo" in step) (history.redo(step.redo), moveTo(position + step.redo));
    else if ("travel" in step)
      (moveTo(step.travel % states.length), history.travel(states[position].snapshot));
    else {
      const runsBefore = effectRuns;
      apply(step);
      if (step.fails) expect(effectRuns).toBe(runsBefore);
      compare(true);
      // A change that leaves an equal state, such as one new object for another, may be a step.
      const added = stepsBehind() - position;
      const differs = fingerprint(model) !== fingerprint(states[position].model);
      expect(added).toBeOneOf(step.fails ? [0] : differs ? [1] : [0, 1]);
      if (added)
        states.splice(++position, Infinity, { model: clone(model), snapshot: history.snapshot() });
    }
    compare(true);
    expect([history.canUndo.value, history.canRedo.value]).toEqual([
      position > 0,
      position < states.length - 1,
    ]);
    expect(holdsProxy(doc.value)).toBe(false);
  }
  history.dispose();
}

test("edits, transactions, undo, redo and travel always match a cloned reference", () => {
  const steps = fc.array(step, { maxLength: 14, size: "max" });
  fc.assert(fc.property(rootSpec, steps, check), { seed: 2026, numRuns: seeds(250) });
});

const timedStep = fc.oneof(
  { arbitrary: fc.record({ write: fc.constantFrom("plain", "batch", "rollback") }), weight: 5 },
  { arbitrary: fc.record({ wait: fc.constantFrom(1, 50, 99, 100) }), weight: 2 },
  fc.record({ open: fc.boolean() }),
  { arbitrary: fc.record({ close: fc.nat(3) }), weight: 2 },
  fc.record({ move: fc.integer({ min: -2, max: 2 }) }),
  fc.record({ snapshot: fc.constant(true) }),
);

/** Every write adds to a list, so a state is the numbers in it. */
function checkJoining(mergeWithin, limit, steps) {
  const list = reactive([]);
  const history = createHistory([list], { mergeWithin, limit });
  const [states, groups, openGroups] = [[[]], [], new Set()];
  let [position, written, sinceWrite, mayJoin] = [0, 0, 0, false];

  const noteWrite = () => {
    const state = [...states[position], written];
    if (mayJoin && (openGroups.size > 0 || sinceWrite < mergeWithin)) states[position] = state;
    else states.splice(++position, Infinity, state);
    if (position > limit) (states.shift(), position--);
    [sinceWrite, mayJoin] = [0, true];
  };
  const writes = {
    plain: () => (list.push(++written), noteWrite()),
    batch: () => (batch(() => (list.push(0), list.splice(-1, 1, ++written))), noteWrite()),
    rollback: () => runGuarded(() => transaction(() => (list.push(0), null.fail))),
  };

  for (const step of steps) {
    if ("write" in step) writes[step.write]();
    else if ("wait" in step) (vi.advanceTimersByTime(step.wait), (sinceWrite += step.wait));
    else if ("open" in step) {
      if (openGroups.size === 0) mayJoin = false;
      groups.push(step.open ? history.group() : transaction(() => history.group()));
      openGroups.add(groups.at(-1));
    } else if ("close" in step) {
      const group = groups.at(-1 - step.close);
      group?.dispose();
      if (openGroups.delete(group) && openGroups.size === 0) mayJoin = false;
    } else {
      if (step.snapshot) history.snapshot();
      else history[step.move < 0 ? "undo" : "redo"](Math.abs(step.move));
      position = Math.min(Math.max(position + (step.move ?? 0), 0), states.length - 1);
      openGroups.clear();
      mayJoin = false;
    }
    expect([[...list], history.canUndo.value, history.canRedo.value]).toEqual([
      states[position],
      position > 0,
      position < states.length - 1,
    ]);
  }
  history.undo(Infinity);
  const found = [[...list]];
  while (history.redo()) found.push([...list]);
  expect(found).toEqual(states);
  history.dispose();
}

test("groups and mergeWithin end their steps where a plain list of states does", () => {
  const steps = fc.array(timedStep, { maxLength: 30, size: "max" });
  const property = fc.property(
    fc.constantFrom(0, 100),
    fc.constantFrom(2, 99),
    steps,
    checkJoining,
  );
  fc.assert(property, { seed: 2026, numRuns: seeds(400) });
});
