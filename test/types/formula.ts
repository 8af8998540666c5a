import { expectTypeOf } from "vitest";
import { formula } from "../../src/formula/index.js";
import { signal } from "../../src/index.js";

const a = signal(3);

expectTypeOf(formula`${a} * 2`.value).toEqualTypeOf<number>();
expectTypeOf(formula`${a} * 2`.add(1).toFixed(1).value).toEqualTypeOf<string>();
expectTypeOf(formula<boolean>`${a} > 2`.value).toEqualTypeOf<boolean>();
expectTypeOf(formula<number[]>`${a} * ${[1, 2]}`.length.value).toEqualTypeOf<number>();
// @ts-expect-error A formula is derived.
formula`${a}`.value = 1;
// @ts-expect-error It is a tag, and takes no plain string.
formula("1 + 1");
