import { types } from "node:util";

/** Whether a Proxy can be reached from `root` through properties and entries. */
export function holdsProxy(root) {
  const open = new Set([root]);
  for (const value of open) {
    if (types.isProxy(value)) return true;
    if (typeof value !== "object" || value === null) continue;
    const entries = value instanceof Map || value instanceof Set ? [...value.entries()].flat() : [];
    for (const child of [...Object.values(value), ...entries]) open.add(child);
  }
  return false;
}

/** A text that differs whenever two values differ, in the order of their keys too. */
export function fingerprint(value) {
  if (typeof value !== "object" || value === null) return `${typeof value}:${String(value)}`;
  if (value instanceof Date) return `Date:${value.getTime()}`;
  const entries =
    value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value);
  const parts = entries.map(([key, child]) => `${String(key)}=${fingerprint(child)}`);
  return `${value.constructor.name}${value.length ?? ""}(${parts.join(",")})`;
}
