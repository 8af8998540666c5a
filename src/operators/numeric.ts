// Arithmetic that JavaScript has no operator for.

import { type AnyFunction, constructorOf, isFunction, isObject } from "../graph/values.js";
import { isDate } from "../objects/index.js";

/** The remainder with the sign of the divisor. */
export function flooredMod(a: number, b: number): number {
  const rest = a % b;
  if (rest === 0) return 0;
  return rest < 0 === b < 0 ? rest : rest + b;
}

/** Derived from `flooredMod`, so that `a === b * floorDiv + mod` holds for fractions too. */
export function flooredDiv(a: number, b: number): number {
  const exact = Math.round((a - flooredMod(a, b)) / b);
  return Number.isFinite(exact) ? exact + 0 : Math.floor(a / b);
}

export function flooredModBig(a: bigint, b: bigint): bigint {
  return ((a % b) + b) % b;
}

export function flooredDivBig(a: bigint, b: bigint): bigint {
  return (a - flooredModBig(a, b)) / b;
}

/** Moves the decimal point in the number's text, where multiplying would add a binary error. */
function shift(value: number, places: number): number {
  const [digits, exponent = "0"] = String(value).split("e");
  return Number(`${digits}e${Number(exponent) + places}`);
}

export function roundTo(value: number | bigint, places: number): number | bigint {
  if (!Number.isInteger(places)) throw new RangeError(`round takes whole digits, got ${places}`);
  if (typeof value === "bigint") {
    const unit = 10n ** BigInt(Math.max(0, -places));
    return flooredDivBig(value + unit / 2n, unit) * unit;
  }
  const shifted = shift(value, places);
  return Math.abs(shifted) < Number.MAX_SAFE_INTEGER ? shift(Math.round(shifted), -places) : value;
}

/** `value` as an instance of the class of `model`, if the class gives the same number back. */
export function promote(value: number | bigint | string, model: object): object | undefined {
  try {
    const instance = new (model.constructor as new (value: unknown) => object)(value);
    return Number(instance) === Number(value) ? instance : undefined;
  } catch {
    return undefined;
  }
}

/** NaN itself, an invalid Date, or the NaN of a class of numbers. */
export function isNotANumber(value: unknown): boolean {
  if (isDate(value)) return Number.isNaN(value.getTime());
  return isObject(value)
    ? (value as { isNaN?(): unknown }).isNaN?.() === true
    : Number.isNaN(value);
}

/** The static `compare` of an object's class, which Temporal's classes have. */
export function comparerOf(value: unknown): AnyFunction | undefined {
  const compare = isObject(value) && (constructorOf(value) as { compare?: unknown })?.compare;
  return isFunction(compare) ? compare : undefined;
}
