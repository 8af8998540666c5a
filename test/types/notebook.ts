import * as Plot from "@observablehq/plot";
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
  type Markdown,
  type TableOptions,
  brush,
  button,
  column,
  control,
  define,
  display,
  live,
  md,
  row,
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

control(count, { format: { style: "percent" } });
control(count, { max: 5, format: (n) => n.toFixed(1) });
control(day, { format: (date) => date.getFullYear() });
control(signal([1, 2]), { type: "range", format: (end) => end.toFixed() });
control(tags, { type: "multi", choices: tags, format: (tag) => tag.toUpperCase() });
control(person.size, { choices: ["S", "M"], format: (size) => size.toLowerCase() });
// @ts-expect-error a format takes the control's own values
control(count, { format: (text: string) => text });

const picked = signal<{ item: string; price: number } | null>(null);
const storedTable: TableOptions<{ item: string; price: number }> = { limit: 5 };
table(rows, storedTable);
table(rows, { select: picked, format: { price: { style: "percent" }, item: (it) => it.trim() } });
table([{ price: count }], { format: { price: (n) => n.toFixed() } });
table(signal(aq.from(rows.value)), { select: picked, format: { price: (n: number) => n * 2 } });
// @ts-expect-error there is no such column
table(rows, { format: { cost: {} } });
// @ts-expect-error a price is no text
table(rows, { format: { price: (text: string) => text } });
// @ts-expect-error a derived value cannot receive a row
table(rows, { select: computed(() => picked.value) });
// @ts-expect-error nor can a number
table(rows, { select: count });

const sentence = md`**${count}** of ${5}`;
expectTypeOf(sentence).toEqualTypeOf<Computed<Markdown>>();
expectTypeOf(row(control(count), column(sentence, count, "text"))).toEqualTypeOf<Stoppable>();

const plot = rows.pipe((all) => Plot.dotX(all, { x: "price" }).plot());
expectTypeOf(brush(plot, { x: signal<[number, number] | null>(null) })).toEqualTypeOf<Stoppable>();
brush(plot.value, { y: define<[Date, Date] | null>("period", null) });
// @ts-expect-error a number is no range
brush(plot, { x: count });
// @ts-expect-error nor a plot
brush(count, { x: signal<number[] | null>(null) });
