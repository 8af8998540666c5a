// Whether values of two types can be equal, in the structural sense of `eq`. In doubt, they can.

import type { Type } from "typescript";
import type { Types } from "./types.js";

/** Types may be recursive, so what lies deeper than this is taken to be equal. */
const MAX_DEPTH = 3;

export function canBeEqual(
  types: Types,
  these: readonly Type[],
  those: readonly Type[],
  depth: number = 0,
): boolean {
  if (depth > MAX_DEPTH) return true;
  return these.some((a) => those.some((b) => overlaps(types, a, b, depth)));
}

function overlaps(types: Types, a: Type, b: Type, depth: number): boolean {
  const { checker } = types;
  if (checker.isTypeAssignableTo(a, b) || checker.isTypeAssignableTo(b, a)) return true;
  if (isOpen(types, a) || isOpen(types, b)) return true;

  const [kindOfA, kindOfB] = [types.primitiveOf(a), types.primitiveOf(b)];
  if (kindOfA !== kindOfB) return false;
  // An enum's member equals its value, and a branded string may be any string.
  if (a.isLiteral() && b.isLiteral()) return a.value === b.value;
  if (kindOfA !== undefined) return kindOfA !== "Boolean";

  const inside = (x: Type, y: Type): boolean =>
    canBeEqual(types, types.valuesOf(x), types.valuesOf(y), depth + 1);
  const [elementOfA, elementOfB] = [a.getNumberIndexType(), b.getNumberIndexType()];
  if (elementOfA && elementOfB) return inside(elementOfA, elementOfB);
  if (lacksFieldOf(types, a, b) && lacksFieldOf(types, b, a)) return false;
  return a.getProperties().every((field) => {
    const twin = checker.getPropertyOfType(b, field.name);
    return !twin || inside(checker.getTypeOfSymbol(field), checker.getTypeOfSymbol(twin));
  });
}

/** Whether the type decides equality by its own method, or says nothing, as a bare `T` does. */
function isOpen(types: Types, type: Type): boolean {
  if (types.primitiveOf(type) !== undefined) return false;
  if (types.has(type, "eq") || types.has(type, "equals")) return true;
  const { length } = [...type.getProperties(), ...types.checker.getIndexInfosOfType(type)];
  return length === 0 && type.getCallSignatures().length === 0;
}

function lacksFieldOf(types: Types, type: Type, other: Type): boolean {
  const { checker } = types;
  if (type.getStringIndexType() !== undefined) return false;
  return other
    .getProperties()
    .filter(({ name }) => !types.has(type, name))
    .some((field) => {
      const isOptional = checker.isTypeAssignableTo(
        checker.getUndefinedType(),
        checker.getTypeOfSymbol(field),
      );
      return !isOptional;
    });
}
