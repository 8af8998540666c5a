import fc from "fast-check";
import { expect, test } from "vitest";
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
  fc.assert(fc.property(rootSpec, steps, check), { seed: 2026, numRuns: 250 });
});
