// Random nested data and random edits of it, for the model tests. An edit is a function that works
// alike on plain data, on a handle and on a view.

import fc from "fast-check";

export class Counter {
  constructor(count) {
    this.count = count;
    this.log = [];
  }
  bump(by) {
    this.log.push(by);
    this.count += by;
  }
}

/** Builds fresh data from a description, so that the model and the library each get their own. */
export function build(spec) {
  if (typeof spec === "number") return spec;
  const children = spec.children.map(build);
  const pairs = children.map((child, at) => [KEYS[at], child]);
  const makers = {
    object: () => Object.fromEntries(pairs),
    array: () => children,
    map: () => new Map(pairs),
    set: () => new Set(children.filter((child) => typeof child === "number")),
    date: () => new Date(children.length),
    typed: () => Int16Array.from(children, (_, at) => 5 - at),
    counter: () => new Counter(children.length),
  };
  return makers[spec.kind]();
}

export function clone(value) {
  if (typeof value !== "object") return value;
  if (value instanceof Counter)
    return Object.assign(new Counter(value.count), { log: [...value.log] });
  if (value instanceof Map) return new Map([...value].map(([key, child]) => [key, clone(child)]));
  if (Array.isArray(value)) return value.map(clone);
  if (value.constructor !== Object) return structuredClone(value);
  return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, clone(child)]));
}

const KEYS = ["a", "floor", "c", "d"];
const kinds = fc.constantFrom(
  "object",
  "object",
  "array",
  "array",
  "map",
  "set",
  "date",
  "typed",
  "counter",
);
const specAt = (depth) =>
  depth === 0
    ? fc.nat(5)
    : fc.oneof(
        { arbitrary: fc.nat(5), weight: 1 },
        {
          arbitrary: fc.record({
            kind: kinds,
            children: fc.array(specAt(depth - 1), { maxLength: 4 }),
          }),
          weight: 3,
        },
      );

export const rootSpec = fc.record({
  kind: fc.constant("object"),
  children: fc.array(specAt(2), { minLength: 2, maxLength: 4 }),
});

export const editSpec = fc.record({
  place: fc.nat(60),
  choice: fc.nat(60),
  n: fc.nat(3),
  value: specAt(1),
  via: fc.constantFrom("handle", "view", "mutate"),
});

function childrenOf(value) {
  if (value instanceof Map) return [...value];
  return Array.isArray(value) || value?.constructor === Object ? Object.entries(value) : [];
}

/** Every path in `root`, with the value that it leads to. */
export function pathsIn(root) {
  const found = [{ path: [], value: root }];
  for (const { path, value } of found) {
    for (const [key, child] of childrenOf(value))
      found.push({ path: [...path, key], value: child });
  }
  return found;
}

/** Walks plain data or a view. */
export const valueAt = (root, path) =>
  path.reduce((value, key) => (value instanceof Map ? value.get(key) : value?.[key]), root);

export const handleAt = (root, path) => path.reduce((handle, key) => handle.getitem(key), root);

const rank = (value) => (typeof value === "number" ? value : 9);

function editsFor(target, n, fresh) {
  const key = KEYS[n];
  if (target instanceof Counter) return [(x) => x.bump(n), (x) => (x.count = n)];
  if (target instanceof Date) return [(x) => x.setTime(n), (x) => x.setUTCFullYear(2000 + n)];
  if (target instanceof Set) return [(x) => x.add(n), (x) => x.delete(n), (x) => x.clear()];
  if (target instanceof Map)
    return [(x) => x.set(key, fresh()), (x) => x.delete(key), (x) => x.clear()];
  if (ArrayBuffer.isView(target)) return [(x) => x.fill(n, 1), (x) => x.sort(), (x) => x.reverse()];
  if (!Array.isArray(target))
    return [(x) => (x[key] = fresh()), (x) => (x[key] = n), (x) => delete x[key]];
  const index = Math.min(n, target.length);
  return [
    (x) => (x[index] = fresh()),
    (x) => (x.length = index),
    (x) => x.push(fresh(), n),
    (x) => x.unshift(fresh()),
    (x) => x.pop(),
    (x) => x.shift(),
    (x) => x.splice(n - 2, 1, fresh(), n),
    (x) => x.splice(n),
    (x) => x.sort((a, b) => rank(a) - rank(b)),
    (x) => x.reverse(),
    (x) => x.fill(n, 2),
  ];
}

/** Makes one edit to the plain `model`, and the same to the `handle` or `view` that mirrors it. */
export function applyEdit({ place, choice, n, value, via }, model, handle, view) {
  const containers = pathsIn(model).filter((found) => typeof found.value === "object");
  const { path, value: target } = containers[place % containers.length];
  const edits = editsFor(target, n, () => build(value));
  const edit = edits[choice % edits.length];
  edit(target);
  if (via === "view") edit(valueAt(view, path));
  else if (via === "handle") edit(handleAt(handle, path));
  else handleAt(handle, path.slice(0, n)).mutate((raw) => void edit(valueAt(raw, path.slice(n))));
}
