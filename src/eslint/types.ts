// What the rules ask of TypeScript's types. Nothing is imported from TypeScript at run time: the
// numbers of its flags differ between versions, and the parser may use another copy than ours.

import type { Symbol as Property, Type, TypeChecker } from "typescript";

/** A type, split by what its values may be. */
export interface Cases {
  /** For each handle that it may be, the type of that handle's value. */
  readonly held: readonly Type[];
  /** The cases that are no handle, `null` and `undefined` included. */
  readonly plain: readonly Type[];
}

/** As the checker spells them, in `getStringType` and the like. */
const PRIMITIVES = [
  "String",
  "Number",
  "BigInt",
  "Boolean",
  "ESSymbol",
  "Null",
  "Undefined",
] as const;
type Primitive = (typeof PRIMITIVES)[number];

/** The key of every handle's type. A `VALUE` of another library is in some other interface. */
function isBrand(property: Property): boolean {
  if (!property.name.startsWith("__@VALUE@")) return false;
  const owner = property.declarations?.[0]?.parent as { name?: { text?: string } } | undefined;
  return owner?.name?.text === "Holding";
}

export class Types {
  readonly checker: TypeChecker;

  constructor(checker: TypeChecker) {
    this.checker = checker;
  }

  /** The cases of a union. A type parameter stands for its constraint. */
  private split(type: Type): Type[] {
    if (type.isUnion()) return type.types.flatMap((its) => this.split(its));
    // The constraint of an intersection would lose the parameter in `Signal<T>`.
    const constraint = type.isIntersection() ? type : this.checker.getBaseConstraintOfType(type);
    return constraint === undefined || constraint === type ? [type] : this.split(constraint);
  }

  casesOf(type: Type): Cases {
    const held: Type[] = [];
    const plain: Type[] = [];
    for (const one of this.split(type)) {
      const brand = this.checker.getPropertiesOfType(one).find(isBrand);
      if (brand === undefined) plain.push(one);
      else held.push(...this.split(this.checker.getTypeOfSymbol(brand)));
    }
    return { held, plain };
  }

  /** What a value of `type` may be once it is read, if it is a handle. */
  valuesOf(type: Type): Type[] {
    const { held, plain } = this.casesOf(type);
    return [...held, ...plain];
  }

  /** Which primitive type `type` is a part of, if it is of just one. `any` and `never` fit all. */
  primitiveOf(type: Type): Primitive | undefined {
    const fits = PRIMITIVES.filter((name) =>
      this.checker.isTypeAssignableTo(type, this.checker[`get${name}Type`]()),
    );
    return fits.length === 1 ? fits[0] : undefined;
  }

  isNullish(type: Type): boolean {
    const primitive = this.primitiveOf(type);
    return primitive === "Null" || primitive === "Undefined" || type === this.checker.getVoidType();
  }

  isAlwaysFalsy(type: Type): boolean {
    if (type.isLiteral()) return !type.value;
    return this.isNullish(type) || (this.primitiveOf(type) === "Boolean" && !this.isTrue(type));
  }

  isTrue(type: Type): boolean {
    const { checker } = this;
    return (
      this.primitiveOf(type) === "Boolean" &&
      checker.isTypeAssignableTo(type, checker.getTrueType())
    );
  }

  /** The cases as the type that a user would write. */
  show(cases: readonly Type[]): string {
    const names = cases.map((type) => this.checker.typeToString(type));
    return names.join(" | ").replace("false | true", "boolean");
  }

  has(type: Type, name: string): boolean {
    return this.checker.getPropertyOfType(type, name) !== undefined;
  }
}
