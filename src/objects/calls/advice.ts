// The lines that errors and warnings ask the user to add.

import { isObject, isPlainObject, typeName } from "../../graph/values.js";
import type { Profile } from "./profile.js";

function declaring(raw: object, lists: string): string {
  const target = isPlainObject(raw) || !isObject(raw) ? "theObject" : typeName(raw);
  return `add defineMethods(${target}, { ${lists} })`;
}

/** The line that keeps views out of a class's code. */
export function adviceForClass(raw: object): string {
  return declaring(raw, 'queries: "*", commands: [/* those that change it */]');
}

/** The lines that say what a method is. */
export function adviceFor(raw: object, name: PropertyKey): string {
  const line = (list: string): string => declaring(raw, `${list}: ["${String(name)}"]`);
  return `if it is a query, ${line("queries")}; if it is a command, ${line("commands")}`;
}

/** `Cart.add()` */
export function describeCall(raw: object, name: PropertyKey): string {
  return `${typeName(raw)}.${String(name)}()`;
}

/** Call when the user calls a method. A command that `"*"` has made a query would never run. */
export function warnIfForgotten(raw: object, profile: Profile): void {
  if (!profile.isForgottenCommand) return;
  const { name } = profile;
  profile.isForgottenCommand = false;
  console.warn(
    `${describeCall(raw, name)} gives no data, yet "*" makes it a query; ${adviceFor(raw, name)}`,
  );
}
