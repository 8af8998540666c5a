import { type Observable, from } from "rxjs";
import { expectTypeOf } from "vitest";
import { signal } from "../../src/index.js";

expectTypeOf(from(signal(1).add(1))).toEqualTypeOf<Observable<number>>();
expectTypeOf(from(signal({ n: 1 }))).toEqualTypeOf<Observable<{ n: number }>>();
expectTypeOf(from<AsyncIterable<string>>(signal("a"))).toEqualTypeOf<Observable<string>>();
