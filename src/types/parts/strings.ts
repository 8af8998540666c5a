// The members of a handle on a string.

import type { Members } from "./members.js";
import type { HasValue } from "./readable.js";
import type { HandleTypes } from "./registry.js";

type Computed<T> = HandleTypes<T>["computed"];

export type Replacement = HasValue<string> | ((match: string, ...groups: string[]) => string);

/** The string methods that are overloaded, or give an iterator. */
export interface StringMethods<G> {
  match(pattern: HasValue<string | RegExp>): Computed<RegExpMatchArray | null | G>;
  matchAll(pattern: HasValue<RegExp>): Computed<RegExpExecArray[] | G>;
  replace(pattern: HasValue<string | RegExp>, replacement: Replacement): Computed<string | G>;
  replaceAll(pattern: HasValue<string | RegExp>, replacement: Replacement): Computed<string | G>;
  search(pattern: HasValue<string | RegExp>): Computed<number | G>;
  split(separator: HasValue<string | RegExp>, limit?: HasValue<number>): Computed<string[] | G>;
}

export type StringMembers<G> = StringMethods<G> &
  Members<Pick<string, keyof string>, G, false, keyof StringMethods<G> | "sub">;
