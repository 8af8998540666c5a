// The classes whose methods run on views: those that a file wraps, and does not declare.

import type { TSESTree } from "@typescript-eslint/utils";
import type { Declaration, Type, TypeReference } from "typescript";
import { calleeName, variableOf } from "./syntax.js";
import type { TypedFile } from "./typed-rule.js";

type Call = TSESTree.CallExpression | TSESTree.NewExpression;

const MAKES_SIGNAL = /(^|\.)(signal|Signal|useSignal|linkedSignal)$/;
/** How far inside a wrapped value its instances are looked for. */
const MAX_DEPTH = 3;

/** Tells the class behind a type, its instances and all its instantiations. */
export function classKey(type: Type): Declaration | undefined {
  return type.symbol?.valueDeclaration;
}

/** Methods of a class with `#private` members get the object itself. */
export function hasPrivateState(type: Type): boolean {
  return type.getProperties().some(({ name }) => name.startsWith("#"));
}

export class WrappedClasses {
  private readonly wrapped = new Set<Declaration>();
  private readonly exempt = new Set<Declaration | undefined>();

  constructor(private readonly file: TypedFile) {}

  /** The name under which the library exports what `call` calls, if it is imported from there. */
  importedName({ callee }: Call): string | undefined {
    const { node, parent } = variableOf(this.file.context, callee)?.defs[0] ?? {};
    const isOurs = parent?.type === "ImportDeclaration" && parent.source.value === "signified-ts";
    if (!isOurs || node?.type !== "ImportSpecifier") return undefined;
    return node.imported.type === "Identifier" ? node.imported.name : node.imported.value;
  }

  /** Gets each call of the file. */
  note(call: Call): void {
    const { types, typeOf } = this.file;
    const name = this.importedName(call);
    const written = name ?? calleeName(call);
    if (name === "reactive") {
      this.add(typeOf(call), 0);
    } else if (MAKES_SIGNAL.test(written)) {
      for (const type of types.casesOf(typeOf(call)).held) this.add(type, 0);
    } else if (/(^|\.)(defineMethods|markRaw)$/.test(written) && call.arguments.length > 0) {
      this.exempt.add(classKey(typeOf(call.arguments[0])));
    }
  }

  has(type: Type): boolean {
    const key = classKey(type);
    return key !== undefined && this.wrapped.has(key) && !this.isExempt(type);
  }

  private isExempt(type: Type): boolean {
    if (hasPrivateState(type) || this.exempt.has(classKey(type))) return true;
    return this.basesOf(type).some((base) => this.isExempt(base));
  }

  private basesOf(type: Type): Type[] {
    return ((type as TypeReference).target ?? type).getBaseTypes() ?? [];
  }

  private add(whole: Type, depth: number): void {
    const { types } = this.file;
    if (depth > MAX_DEPTH) return;
    for (const type of types.casesOf(whole).plain) {
      if (types.primitiveOf(type) !== undefined || hasPrivateState(type)) continue;
      const key = classKey(type);
      if (key && this.wrapped.has(key)) continue;
      // Of a built-in or a package's type, only the elements can be the user's.
      const isForeign = type.symbol?.declarations?.[0]?.getSourceFile().isDeclarationFile ?? true;
      if (key && !isForeign) this.wrapped.add(key);
      const fields = isForeign ? [] : type.getProperties();
      const inside = fields.map((field) => types.checker.getTypeOfSymbol(field));
      const elements = (type as TypeReference).target
        ? types.checker.getTypeArguments(type as TypeReference)
        : [];
      for (const base of isForeign ? [] : this.basesOf(type)) this.add(base, depth);
      for (const part of [...inside, ...elements]) this.add(part, depth + 1);
    }
  }
}
