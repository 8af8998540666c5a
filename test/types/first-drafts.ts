// Programs as a newcomer writes them, with no cast.

import { Temporal } from "@js-temporal/polyfill";
import { Decimal } from "decimal.js";
import { expectTypeOf as type } from "vitest";
import { type Variable, computed, resource, signal, solve } from "../../src/index.js";

interface Task {
  id: number;
  done: boolean;
  hours: number;
  due?: Date;
}

// A list that is filtered, edited and summed
const tasks = signal<Task[]>([]);
const open = tasks.filter((task) => !task.done);
const hoursOf = (list: Variable<Task[]>) => list.sum((task) => task.hours);
type(hoursOf(open).mul(50).round(2).value).toEqualTypeOf<number>();
open[0].hours.value += 1;
tasks.find((task) => task.id === 2).done.value = true;
tasks.splice(
  tasks.findIndex((task) => task.done),
  1,
);

// A signal is given what derives from it
const [on, mode] = [signal(false), signal<"light" | "dark">("light")];
tasks.value = tasks.filter((task) => task.id !== 1);
tasks.set(tasks.map((task) => ({ ...task, done: true })));
tasks[0].done.set(tasks[0].done.not());
on.set(on.not());
mode.value = mode.eq("light").where("dark", "light");
mode.set(signal<"dark" | null>(null).orElse("light"));
type(signal(on.where("a", "b")).value).toEqualTypeOf<string>();
// @ts-expect-error there is no such mode
mode.value = on.where("dark", "dim");

// Maths on what may be missing
const mean = open.mean((task) => task.hours);
type(mean.round(1).value).toEqualTypeOf<number | undefined>();
type(mean.abs().sqrt().ceil().max(1).clamp(0, 8).value).toEqualTypeOf<number | undefined>();
type(mean.floor().orElse(0).add(1).value).toEqualTypeOf<number>();
type(signal<number[] | null>(null).round().value).toEqualTypeOf<number[] | undefined>();
const { data } = resource({ loader: async (): Promise<Task[]> => [] });
type(data.sum((task) => task.hours).value).toEqualTypeOf<number | undefined>();
type(data.map((task) => task.hours).median().value).toEqualTypeOf<number | undefined>();
// @ts-expect-error arithmetic throws on it
mean.neg();
// @ts-expect-error and so does maths on a missing argument
signal(1).max(mean);

// The later of two dates
const trip = signal({ from: new Date(), to: new Date() });
type(trip.from.max(trip.to).getFullYear().value).toEqualTypeOf<number>();
type(trip.from.clamp(new Date(), trip.to).value).toEqualTypeOf<Date>();
type(tasks[0].due.min(trip.to).value).toEqualTypeOf<Date | undefined>();
type(signal("a").rx.max("b").value).toEqualTypeOf<string>();
// @ts-expect-error a number is no date
trip.from.max(0);

const today = Temporal.Now.plainDateISO();
const days = signal([today]);
type(days[0].max(today).lt(today).value).toEqualTypeOf<boolean>();
type(days.max().value).toEqualTypeOf<Temporal.PlainDate | undefined>();
type(signal([{ today }]).min((row) => row.today).value).toEqualTypeOf<
  Temporal.PlainDate | undefined
>();
// @ts-expect-error plain rows have no order
signal([{ id: 1 }]).max();

// A total of Decimals or bigints
const cart = signal([{ price: new Decimal(1), count: 2, cents: 100n }]);
const zero = { from: new Decimal(0) };
type(
  cart.sum((line) => line.price.mul(line.count), zero).mul("1.2").value,
).toEqualTypeOf<Decimal>();
type(cart.sum((line) => line.count, zero).value).toEqualTypeOf<Decimal>();
type(signal([new Decimal(1)]).sum(zero).value).toEqualTypeOf<Decimal>();
type(cart.sum((line) => line.cents, { from: 0n }).div(100n).value).toEqualTypeOf<bigint>();
type(signal([1n]).sum(undefined, { from: 0n }).value).toEqualTypeOf<bigint>();
type(signal([1, null]).sum({ from: signal(5) }).value).toEqualTypeOf<number>();
type(data.sum((task) => task.hours, zero).value).toEqualTypeOf<Decimal | undefined>();
const net = cart.sum((line) => line.price);
type(net.neg().abs().round().max(0).value).toEqualTypeOf<Decimal | number>();
// @ts-expect-error numbers and bigints do not mix
cart.sum((line) => line.cents, { from: 0 });
// @ts-expect-error nor here
signal([1]).sum({ from: 0n });

// A goal seek
const range = [0, 100];
type(solve(cart[0].count, net, 10, { between: range })).toEqualTypeOf<number>();
computed(() => solve(tasks[0].hours, () => hoursOf(tasks).value, signal(40)));
// @ts-expect-error the input must be writable
solve(mean, net, 10);
// @ts-expect-error and the output a number
solve(cart[0].count, on, 1);
