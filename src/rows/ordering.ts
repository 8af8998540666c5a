// The order of sort values, and the operators that summaries use.

import { callOwn } from "../forwarding/invoke.js";
import { isObject } from "../graph/values.js";
import { isDate } from "../objects/index.js";
import { applyOperator } from "../operators/dispatch.js";
import { isNotANumber } from "../operators/numeric.js";
import { type OperatorName, operators } from "../operators/table.js";

export type Compare = (a: unknown, b: unknown) => number;

/** An operator on plain values, with the meaning that it has on handles. */
export function operate(name: OperatorName, left: unknown, right?: unknown): unknown {
  const site = { name, operator: operators[name], callOwn, operandNames: () => [] };
  return applyOperator(site, left, right);
}

function isMissing(value: unknown): boolean {
  return value === null || value === undefined || isNotANumber(value);
}

function ascending(a: unknown, b: unknown): number {
  if (typeof a === typeof b && !isObject(a)) return a! < b! ? -1 : a! > b! ? 1 : 0;
  if (isDate(a) && isDate(b)) return a.getTime() - b.getTime();
  return operate("lt", a, b) ? -1 : operate("lt", b, a) ? 1 : 0;
}

/** Missing values go last in either direction, and `compare` never gets one. */
export function orderOf(descending: boolean, compare?: Compare): Compare {
  const sign = descending ? -1 : 1;
  const order: Compare = (a, b) => {
    if (typeof a === "number" && typeof b === "number" && compare === undefined) {
      if (a !== b && a === a && b === b) return a < b ? -sign : sign;
    }
    if (isMissing(a) || isMissing(b)) return Number(isMissing(a)) - Number(isMissing(b));
    if (compare !== undefined) return sign * compare(a, b);
    if (!Array.isArray(a) || !Array.isArray(b)) return sign * ascending(a, b);
    for (let at = 0; at < a.length && at < b.length; at++) {
      const result = order(a[at], b[at]);
      if (result !== 0) return result;
    }
    return sign * (a.length - b.length);
  };
  return order;
}
