import fc from "fast-check";
import { expect, test } from "vitest";
import { computed, effect, reactive, signal } from "../../src/index.js";
import { fingerprint, holdsProxy } from "../support/data.js";
import {
  applyEdit,
  build,
  editSpec,
  handleAt,
  pathsIn,
  rootSpec,
  valueAt,
} from "../support/edits.js";
import { seeds } from "../support/seeds.js";

const leafOf = (value) => (typeof value === "object" ? "object" : value);

function check(spec, edits) {
  const [model, raw] = [build(spec), build(spec)];
  const [handle, view] = [signal(raw), reactive(raw)];
  const readers = pathsIn(model).flatMap(({ path }, at) => {
    const member = handleAt(handle, path);
    const deep = (root) => fingerprint(valueAt(root, path));
    const ways = [
      { get: () => fingerprint(member.value), expected: deep, isFine: true },
      {
        get: () => leafOf(valueAt(view, path)),
        expected: (root) => leafOf(valueAt(root, path)),
        isFine: true,
      },
      { get: () => fingerprint(valueAt(view, path)), expected: deep },
      { get: () => deep(handle.value), expected: deep },
    ];
    return ways.map((way, position) => {
      const reader = { ...way, path, runs: 0 };
      reader.derived = computed(() => (reader.runs++, way.get()));
      // Half of them are watched, and half poll.
      if ((at + position) % 2 === 0) effect(() => void (reader.seen = reader.derived.value));
      reader.derived.value;
      return reader;
    });
  });

  for (const edit of edits) {
    // By identity, since an object replaced by an equal one is a change.
    const objectsAlong = (path) => [
      ...path.map((_, end) => valueAt(model, path.slice(0, end))),
      ...pathsIn(valueAt(model, path)).map(({ value }) => value),
    ];
    const before = readers.map(({ path, runs }) => ({
      runs,
      along: objectsAlong(path),
      print: fingerprint(valueAt(model, path)),
    }));
    applyEdit(edit, model, handle, view);
    expect(fingerprint(raw)).toBe(fingerprint(model));
    expect(holdsProxy(raw)).toBe(false);
    readers.forEach((reader, at) => {
      const expected = reader.expected(model);
      if ("seen" in reader) expect(reader.seen).toBe(expected);
      expect(reader.derived.value).toBe(expected);
      const { runs, along, print } = before[at];
      const isUntouched =
        objectsAlong(reader.path).every((value, step) => value === along[step]) &&
        print === fingerprint(valueAt(model, reader.path));
      // mutate cannot see what it changed, so it wakes whoever reads a whole object under it.
      const mustRest =
        reader.isFine &&
        isUntouched &&
        (edit.via !== "mutate" || typeof valueAt(model, reader.path) !== "object");
      expect(reader.runs - runs).toBeLessThanOrEqual(mustRest ? 0 : 1);
    });
  }
}

test("after random writes and commands, derived values are current and untouched readers rest", () => {
  const edits = fc.array(editSpec, { maxLength: 15, size: "max" });
  fc.assert(fc.property(rootSpec, edits, check), { seed: 2026, numRuns: seeds(300) });
});
