// Picks the members that a handle forwards, by the kind of its value.

import type { Chronological, NumberLike } from "../operands.js";
import type { ArrayMembers, Iterating } from "./arrays.js";
import type { CollectionMembers } from "./collections.js";
import type { ClassMaths, ListMaths, NumberMaths, Summaries, TimeMaths } from "./maths.js";
import type { Gap, Members, Untyped } from "./members.js";
import type { StringMembers } from "./strings.js";

export type Forwarded<T, Writes> = 0 extends 1 & T
  ? { readonly [key: string]: Untyped<T, Writes> }
  : MembersOf<NonNullable<T>, Gap<T>, Writes>;

export type MembersOf<T, G, Writes> = [T] extends [never]
  ? unknown
  : [T] extends [number]
    ? Members<Pick<number, keyof number>, G, false> & NumberMaths
    : [T] extends [string]
      ? StringMembers<G>
      : [T] extends [bigint]
        ? Members<Pick<bigint, keyof bigint>, G, false> &
            Pick<NumberMaths, "min" | "max" | "clamp" | "sign">
        : [T] extends [readonly unknown[]]
          ? ArrayMembers<T, T[number], G, Writes>
          : [T] extends [ReadonlyMap<infer K, infer V>]
            ? CollectionMembers<T, K, V, G, Writes>
            : [T] extends [ReadonlySet<infer E>]
              ? CollectionMembers<T, E, E, G, Writes> & Summaries
              : [T] extends [ArrayBufferView & ArrayLike<infer E>]
                ? Members<T, G, Writes> & ListMaths & Iterating<E, G, Writes>
                : [T] extends [object]
                  ? [T] extends [NumberLike]
                    ? Members<T, G, Writes> & ClassMaths<T>
                    : [T] extends [Chronological]
                      ? Members<T, G, Writes> & Omit<TimeMaths, keyof T>
                      : Members<T, G, Writes>
                  : [T] extends [number | (NumberLike & Pick<number, "toFixed">)]
                    ? Members<Pick<number, "toFixed">, G, false> & Pick<NumberMaths, "min" | "max">
                    : unknown;
