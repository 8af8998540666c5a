import * as aq from "arquero";
import { expectTypeOf } from "vitest";
import {
  type Computed,
  type Signal,
  type Stoppable,
  computed,
  linkedSignal,
  signal,
} from "../../src/index.js";
import {
  type ControlOptions,
  button,
  control,
  define,
  display,
  live,
  table,
} from "../../src/notebook/index.js";

const count = signal(1);
const person = signal({ name: "Alice", size: "S" as "S" | "M" });

expectTypeOf(live()).toEqualTypeOf<Stoppable>();
expectTypeOf(display(count.add(1))).toEqualTypeOf<Promise<Stoppable>>();
expectTypeOf(control(count, { min: 0, max: 10, step: 2 })).toEqualTypeOf<Stoppable>();

void display({ count, name: person.name }, { id: "summary" });
control(person.name, { label: "Name" });
control(person.size, { choices: ["S", "M"] });
control(count, { choices: { One: 1, Two: 2 } });
control(linkedSignal(() => count.value));
control(computed(() => count.value, { set: (n) => count.set(n) }));

export function pick<T>(target: Signal<T>, choices: readonly T[]): Stoppable {
  return control(target, { choices });
}

// @ts-expect-error a derived value cannot be written
control(count.add(1));
// @ts-expect-error nor can a member of a read-only view
control(person.asReadonly().name);
// @ts-expect-error a plain value is no handle
control(1);
// @ts-expect-error a choice must be a value of the signal
control(person.size, { choices: ["S", "XL"] });
// @ts-expect-error an id is a string
void display(count, { id: 1 });

expectTypeOf(define("rate", 0.05)).toEqualTypeOf<Signal<number>>();
expectTypeOf(define("total", count.add(1))).toEqualTypeOf<Computed<number>>();
expectTypeOf(define("name", person.name)).toEqualTypeOf<Signal<string>>();
expectTypeOf(
  define(
    "pick",
    linkedSignal(() => "a"),
  ),
).toEqualTypeOf<Signal<string>>();
expectTypeOf(define("box", { value: 1 })).toEqualTypeOf<Signal<{ value: number }>>();
expectTypeOf(define<"S" | "M">("size", "S")).toEqualTypeOf<Signal<"S" | "M">>();
expectTypeOf(define<string[]>("tags", [])).toEqualTypeOf<Signal<string[]>>();
// @ts-expect-error a definition that follows a derived value cannot be written
control(define("total", count.add(1)));

const day = signal(new Date());
const tags = signal(["a"]);
const stored: ControlOptions<number> = { min: 0, max: 10 };
expectTypeOf(stored.max).toEqualTypeOf<number | undefined>();
control(count, stored);
control(count, { min: count.sub(5), max: signal(9), step: count, on: "release" });
control(count, { type: "number", min: 0 });
control(signal<number | null>(null), { type: "number" });
control(day, { type: "date", min: new Date(0), max: day });
control(day, { min: new Date(0) });
control(signal([1, 2]), { type: "range", max: count });
control(signal<[number, number]>([1, 2]), { type: "range" });
control(person.name, { choices: tags });
control(person.name, { choices: tags.filter(Boolean) });
control(person.name, { choices: signal<string[] | undefined>(undefined) });
control(tags, { type: "multi", choices: ["a", "b"] });
control(tags, { type: "multi", choices: tags });
// @ts-expect-error a number is no Date
control(count, { type: "date" });
// @ts-expect-error nor a pair
control(count, { type: "range" });
// @ts-expect-error several choices need choices
control(tags, { type: "multi" });
// @ts-expect-error of the elements' type
control(tags, { type: "multi", choices: [1] });
// @ts-expect-error also in a handle
control(count, { choices: tags });
// @ts-expect-error there is no such option
control(count, { maximum: 1 });

expectTypeOf(button("Go", async () => count.set(0))).toEqualTypeOf<Stoppable>();

const rows = signal([{ item: "tea", price: 4 }]);
expectTypeOf(
  table(rows, { columns: ["price"], digits: 1, limit: count }),
).toEqualTypeOf<Stoppable>();
table(
  rows.filter((row) => row.price > 1),
  { columns: ["item"] },
);
table(rows.value, { columns: ["item"] });
table(signal(new Set(rows.value)));
table(signal(aq.from(rows.value)), { columns: ["any"] });
// @ts-expect-error there is no such column
table(rows, { columns: ["cost"] });
// @ts-expect-error a number has no rows
table(count);
