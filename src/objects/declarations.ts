// What `defineMethods` has said: the user's word on which methods are queries, and which commands.

export type Declared = "queries" | "commands";
export type Declaration = Map<PropertyKey, Declared>;

/** The name under which a declaration says that it has commands. */
export const ANY_COMMAND: unique symbol = Symbol("any command");

/** By target, and by prototype for a class. The newest comes last. */
export const declarations = new WeakMap<object, Declaration[]>();

/** Every name that has been declared a command of anything, and `ANY_COMMAND`. */
export const commandNames = new Set<unknown>();

/** Until an object is declared or marked, each has the methods of its class, and need not be looked up. */
export const singulars: { exist: boolean } = { exist: false };

/** The functions that have been given methods. They are data, with hidden state. */
export const statefulFunctions = new WeakSet<object>();

/** The nearest declaration that speaks of a name holds, so a subclass can overrule its base. */
export function declaredByName(raw: object, name: PropertyKey): Declared | undefined {
  for (let at: object | null = raw; at !== null; at = Object.getPrototypeOf(at) as object | null) {
    const found = declarations.get(at)?.findLast((declaration) => declaration.has(name));
    if (found !== undefined) return found.get(name);
  }
  return undefined;
}

/** What a method has been declared, by its name or by `"*"`. */
export function declaredAs(raw: object, name: PropertyKey): Declared | undefined {
  return declaredByName(raw, name) ?? declaredByName(raw, "*");
}

export function isDeclaredWhole(raw: object): boolean {
  return declaredByName(raw, "*") !== undefined;
}
