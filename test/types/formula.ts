import { expectTypeOf } from "vitest";
import { formula, parseFormula } from "../../src/formula/index.js";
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

interface Order {
  price: number;
}
declare const order: Order;
expectTypeOf(parseFormula("price * 2", order).add(1).value).toEqualTypeOf<number>();
expectTypeOf(parseFormula<boolean>("a > 2", (name) => name.length).value).toEqualTypeOf<boolean>();
// @ts-expect-error Its text is plain.
parseFormula(signal("1"), {});
