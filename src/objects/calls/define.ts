import { type Stoppable, stoppable } from "../../graph/owner.js";
import {
  isHandle,
  isObject,
  isObjectOrFunction,
  isPlainObject,
  reject,
} from "../../graph/values.js";
import {
  ANY_COMMAND,
  type Declaration,
  commandNames,
  declarations,
  singulars,
  statefulFunctions,
} from "../declarations.js";
import { classOf } from "../kinds.js";
import { fields } from "../slots.js";
import { toRaw } from "../tracking/raw.js";
import { forgetProfiles, isClass } from "./profile.js";

type Callable = (...args: never[]) => unknown;

type NamesOf<T> = T extends object
  ? { [K in keyof T]-?: NonNullable<T[K]> extends Callable ? K : never }[Exclude<
      keyof T,
      "prototype"
    >]
  : never;

/** What a class, or a function that makes instances without `new`, makes. */
type MadeBy<Target> = Target extends abstract new (...args: never[]) => infer Instance
  ? Instance
  : Target extends { prototype: infer Instance }
    ? 0 extends 1 & Instance
      ? Target extends (...args: never[]) => infer Made
        ? Made & object
        : never
      : Instance
    : never;

/** The methods of a target and of its instances. A target of no known type may have any. */
type MethodName<Target> = object extends Target
  ? string | symbol
  : Callable extends Target
    ? string | symbol
    : NamesOf<Target> | NamesOf<MadeBy<Target>>;

/** The second argument of `defineMethods`. `"*"` is every method that the other list does not name. */
export interface MethodDefinitions<Target> {
  /** Methods that are called for what they give. They may cache, and are kept live. */
  queries?: "*" | readonly MethodName<Target>[] | undefined;
  /** Methods that are called for what they do. They run once, at the call. */
  commands?: "*" | readonly MethodName<Target>[] | undefined;
}

function readDeclaration(methods: object): Declaration {
  const declaration: Declaration = new Map();
  for (const [option, names] of Object.entries(methods)) {
    if (option !== "queries" && option !== "commands") {
      throw new TypeError(`defineMethods takes queries and commands, got "${option}"`);
    }
    if (names === undefined) continue;
    if (names !== "*" && !Array.isArray(names)) {
      reject(`The ${option} option`, '"*" or an array of names', names);
    }
    for (const name of names === "*" ? [names] : (names as unknown[])) {
      if (typeof name !== "string" && typeof name !== "symbol") {
        reject("A method's name", "a string", name);
      }
      if ((declaration.get(name) ?? option) !== option) {
        throw new TypeError(`"${String(name)}" cannot be in both queries and commands`);
      }
      declaration.set(name, option);
      if (option === "commands") declaration.set(ANY_COMMAND, option);
    }
  }
  return declaration;
}

/** The names that an object has, or inherits from anything but a built-in. */
function namesIn(holder: object): PropertyKey[] {
  const base = Object.getPrototypeOf(holder) as object | null;
  const inherited = base === null || classOf(base).isBuiltIn ? [] : namesIn(base);
  return [
    ...Reflect.ownKeys(holder).filter((key) => typeof fields.get(holder, key) === "function"),
    ...inherited,
  ];
}

/**
 * Says which methods of a class, or of one object or function, are queries and which are commands.
 * A query is kept live, like `pipe`. A command runs once, like `mutate`. Both get the raw object.
 *
 * @example
 * defineMethods(DateTime, { queries: "*" });
 * defineMethods(Chess, { queries: "*", commands: ["move", "undo"] });
 */
export function defineMethods<Target extends object>(
  target: Target,
  methods: MethodDefinitions<NoInfer<Target>>,
): Stoppable {
  if (!isObjectOrFunction(target) || isHandle(target)) {
    reject("defineMethods' first argument", "a class, an object or a function", target);
  }
  if (!isPlainObject(methods)) reject("defineMethods' second argument", "an object", methods);
  const declaration = readDeclaration(methods);
  const raw: object = toRaw(target);
  const prototype: unknown = typeof raw === "function" ? Reflect.get(raw, "prototype") : undefined;
  const holders = isObject(prototype) ? [raw, prototype] : [raw];
  const makesInstances =
    isObject(prototype) &&
    (Reflect.ownKeys(prototype).length > 1 || !isPlainObject(prototype) || isClass(raw));
  if (typeof raw === "function" && !makesInstances) statefulFunctions.add(raw);
  singulars.exist ||= isObject(raw);
  for (const name of [...declaration.keys(), ...holders.flatMap(namesIn)]) {
    if ((declaration.get(name) ?? declaration.get("*")) === "commands") commandNames.add(name);
  }
  const update = (change: (list: Declaration[]) => Declaration[]): void => {
    for (const holder of holders) declarations.set(holder, change(declarations.get(holder) ?? []));
    if (declarations.get(raw)!.length === 0) statefulFunctions.delete(raw);
    forgetProfiles();
  };
  update((list) => [...list, declaration]);
  return stoppable(() => update((list) => list.filter((other) => other !== declaration)));
}
