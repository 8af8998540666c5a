// Handles and values as text.

import { idOf, nameOf } from "../graph/names.js";
import type { Producer } from "../graph/nodes.js";
import { isHandle, isList, isObject, isPlainObject, typeName } from "../graph/values.js";
import { isDate, isMap, isSet, toRaw } from "../objects/index.js";
import { peekValue, readValue } from "./node-info.js";

const MAX_DEPTH = 2;
const MAX_ITEMS = 10;

/** A one-line preview of a value. It shows few elements, whatever the size, and runs no getter. */
export function preview(given: unknown, depth: number = 0): string {
  const value = toRaw(given);
  if (isHandle(value)) return `<${typeName(value)}>`;
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return `[Function ${value.name}]`;
  if (!isObject(value)) return Object.is(value, -0) ? "-0" : String(value);
  if (isDate(value)) return value.toJSON() ?? "Invalid Date";
  const show = (child: unknown): string => preview(child, depth + 1);
  const join = <T>(items: Iterable<T>, describe: (item: T) => string): string => {
    const parts: string[] = [];
    for (const item of items) {
      if (depth >= MAX_DEPTH || parts.length === MAX_ITEMS) return [...parts, "…"].join(", ");
      parts.push(describe(item));
    }
    return parts.join(", ");
  };
  if (isList(value)) return `[${join(value as unknown[], show)}]`;
  const prefix = isPlainObject(value) ? "" : `${typeName(value)} `;
  if (isSet(value)) return `${prefix}{${join(value, show)}}`;
  if (isMap(value)) return `${prefix}{${join(value, (pair) => pair.map(show).join(" => "))}}`;
  if (prefix !== "" && value.toString !== Object.prototype.toString) return String(value);
  const field = (key: string): string => {
    const descriptor = Object.getOwnPropertyDescriptor(value, key)!;
    return `${key}: ${"value" in descriptor ? show(descriptor.value) : "[Getter]"}`;
  };
  return `${prefix}{${join(Object.keys(value), field)}}`;
}

/** `<5>`, or the error in the value's place. */
function bracket(get: () => unknown, show: (value: unknown) => string): string {
  try {
    return `<${show(get())}>`;
  } catch (error) {
    return `<${error instanceof Error ? String(error) : `thrown ${preview(error)}`}>`;
  }
}

export function labelOf(node: Producer): string {
  return `${typeName(node.handle)}#${idOf(node)}`;
}

export function format(node: Producer, spec: unknown = ""): string {
  const name = nameOf(node);
  if (spec === "n") return name ?? labelOf(node);
  if (spec === "") {
    return bracket(
      () => readValue(node),
      (value) => (typeof value === "string" ? value : preview(value)),
    );
  }
  if (spec !== "d") throw new TypeError(`format takes "n", "d" or nothing, got ${preview(spec)}`);
  const value = bracket(() => readValue(node), preview).slice(1, -1);
  const named = name === undefined ? "" : `name=${preview(name)}, `;
  return `${typeName(node.handle)}(${named}value=${value}, id=${idOf(node)})`;
}

export type Inspect = (value: unknown, options: unknown) => string;

/** What `console.log` shows. Printing tracks nothing, so that it cannot change a program. */
export function inspectNode(
  node: Producer,
  options: unknown,
  inspect: Inspect | undefined,
): string {
  return bracket(
    () => peekValue(node),
    (value) => inspect?.(value, options) ?? preview(value),
  );
}
