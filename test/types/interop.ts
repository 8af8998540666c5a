import { type Observable, from } from "rxjs";
import { derived, get } from "svelte/store";
import { expectTypeOf } from "vitest";
import { signal } from "../../src/index.js";

expectTypeOf(from(signal(1).add(1))).toEqualTypeOf<Observable<number>>();
expectTypeOf(from(signal({ n: 1 }))).toEqualTypeOf<Observable<{ n: number }>>();
expectTypeOf(from<AsyncIterable<string>>(signal("a"))).toEqualTypeOf<Observable<string>>();

expectTypeOf(get(signal({ name: "Ada" }).name)).toEqualTypeOf<string>();
expectTypeOf(get(derived(signal(1), (n) => n + 1))).toEqualTypeOf<number>();
