import { Chess } from "chess.js";
import { Decimal } from "decimal.js";
import { DateTime } from "luxon";
import { expectTypeOf as type } from "vitest";
import {
  type Computed,
  type HasValue,
  type Readable,
  type Signal,
  type SignalHandle,
  type Variable,
  computed,
  cond,
  defineMethods,
  signal,
} from "../../src/index.js";
import { useSignal } from "../../src/react/index.js";

// `this` in an object literal
const person = signal({
  name: "Ada",
  get loud() {
    return `${this.name}!`;
  },
  greet() {
    return `Hi, ${this.name}`;
  },
  rename(name: string) {
    this.name = name;
  },
});
type(person.greet().toUpperCase().value).toEqualTypeOf<string>();
type(person.loud.value).toEqualTypeOf<string>();
type(
  useSignal({
    n: 1,
    twice() {
      return this.n * 2;
    },
  }).twice().value,
).toEqualTypeOf<number>();

// Maths and summaries
const [x, amounts] = [signal(4), signal([1, 2])];
const rows = signal([{ id: 1, n: 0, price: null as number | null, tags: ["a"] }]);
type(x.sub(1).clamp(0, x.mul(0.2)).lerp(x, 0.5).sqrt().max(1).value).toEqualTypeOf<number>();
type(amounts.sub(amounts.mean()).pow(2).sum().sqrt().value).toEqualTypeOf<number>();
type(amounts.sqrt().max(2).value).toEqualTypeOf<number[]>();
type(amounts.max().value).toEqualTypeOf<number | undefined>();
type(rows.sum((row) => row.price).value).toEqualTypeOf<number>();
type(rows.min((row) => row.tags[0]).value).toEqualTypeOf<string | undefined>();
type(signal([x, signal(2)]).sum().value).toEqualTypeOf<number>();
type(signal(new Set([1])).median().value).toEqualTypeOf<number | undefined>();
type(signal(new Float32Array(1)).sum().value).toEqualTypeOf<number>();
type(signal([new Decimal(1)]).mean().value).toEqualTypeOf<Decimal | undefined>();
type(signal({ min: 1, max: 9 }).max.value).toEqualTypeOf<number>();
type(signal(new Decimal(2)).rx.max(1).value).toEqualTypeOf<Decimal>();
// @ts-expect-error rows need an accessor
rows.sum();
// @ts-expect-error strings are not added up
signal(["a"]).sum();
// @ts-expect-error a string has no maths
signal("a").sqrt();
// @ts-expect-error an empty array has no mean
x.add(amounts.mean());

// Arrays of arrays, and of handles
type(amounts.add(signal([3, 4]).mul(2)).value).toEqualTypeOf<number[]>();
type(
  signal([[1]]).add(
    signal([[2]])
      .neg()
      .mul(x),
  ).value,
).toEqualTypeOf<number[][]>();
type(
  signal([
    [x, x.neg()],
    [x, 1],
  ]).matmul([1, 0]).value,
).toEqualTypeOf<number[]>();
type(amounts.add([x, 2]).value).toEqualTypeOf<number[]>();

// cond
const verdict = cond([x.lt(0), "impossible"], [x.gt(0.43), "refused"], "fine");
type(verdict.value).toEqualTypeOf<"impossible" | "refused" | "fine">();
type(cond([x.gt(1), x], null).value).toEqualTypeOf<number | null>();
// @ts-expect-error a case is a pair
cond([x.gt(1)], 0);

// Loops, and writes through what a chain found
for (const row of rows) row.n.value++;
const [quotient] = x.divmod(3);
type(quotient.value).toEqualTypeOf<number>();
rows.find((row) => row.id === 1).n.value = 2;
rows.at(0).tags.push("b");
rows.filter((row) => row.n > 0)[0].n.value = 1;
for (const row of rows.filter(Boolean).toSorted((a, b) => a.n - b.n)) row.n.value = 0;
signal(new Map([["k", new Set<number>()]]))
  .get("k")
  .add(1);
// @ts-expect-error the filtered array is a copy
rows.filter(Boolean).push(rows.value[0]);
// @ts-expect-error so its slots cannot be written
rows.filter(Boolean)[0].value = rows.value[0];
// @ts-expect-error a read-only view stays read-only
rows.asReadonly().find(Boolean).n.value = 1;
// @ts-expect-error nor can its loop write
for (const row of rows.asReadonly()) row.n.value = 1;
computed(() => 1).update();

// set: the value's own, or the handle's
const day = signal(DateTime.now() as DateTime);
type(day.set({ year: 2030 }).year.value).toEqualTypeOf<number>();
type(day.set(DateTime.now())).toEqualTypeOf<void>();
type(day.set(day)).toEqualTypeOf<void>();

// defineMethods checks the names
class Cart {
  items: number[] = [];
  static empty(): Cart {
    return new Cart();
  }
  checkout(): void {}
}
defineMethods(Cart, { queries: "*", commands: ["checkout", "empty"] });
defineMethods(DateTime, { queries: ["toFormat"] });
defineMethods({ draw() {} }, { commands: ["draw"] });
// @ts-expect-error no such method
defineMethods(Cart, { commands: ["chekout"] });
// @ts-expect-error a field is no method
defineMethods(Cart, { queries: ["items"] });

// A handle on an object literal passes for one on an interface
interface Named {
  name: string;
}
const literal = signal({ name: "Ada" });
export const passes: [Signal<Named>, Variable<Named>, SignalHandle<Named>, Readable<Named>] = [
  literal,
  literal,
  literal,
  literal,
];
export const found: [Computed<{ id: number } | undefined>, HasValue<{ id: number }[]>] = [
  rows.find(Boolean),
  rows.filter(Boolean),
];
export const generic = <T>(list: Signal<T[]>): [Variable<T[]>, Computed<T[]>] => [
  list,
  list.filter(Boolean),
];
export const withOwnSet: Variable<DateTime> = day;

// A method with four overloads keeps its first
type(signal(new Chess()).history().value).toEqualTypeOf<string[]>();

// Sums of Decimals chain, though they are the number 0 while there is nothing to add
const due = signal([new Decimal(1)]).sum();
type(due.mul(2).add(new Decimal(1)).value).toEqualTypeOf<Decimal | number>();
type(due.gt(1).value).toEqualTypeOf<boolean>();
type(due.toFixed(2).value).toEqualTypeOf<string>();
// @ts-expect-error The number 0 would repeat the string.
due.mul("1.2");
type(signal(new Decimal(2)).max(1).lerp(3, 0.5).value).toEqualTypeOf<Decimal>();
type(signal([new Decimal(1)]).mul(3).value).toEqualTypeOf<Decimal[]>();
type(signal(0).lerp(400, signal([0, 0.5])).value).toEqualTypeOf<number[]>();
type(signal([x, null]).sum((n) => n * 2).value).toEqualTypeOf<number>();
export const totalBy = <T>(all: Signal<T[]>, weigh: (item: T) => number): Computed<number> =>
  all.sum((item) => weigh(item));
