import { Decimal } from "decimal.js";
import { expectTypeOf } from "vitest";
import { type Computed, computed, reactive, signal } from "../../src/index.js";
import {
  type KeyedRows,
  type ReadonlyRow,
  type Row,
  type Selection,
  keyed,
} from "../../src/rows/index.js";

interface Order {
  id: number;
  city: string;
  status: "open" | "paid";
  total: number;
  price: Decimal;
  cents: bigint;
  due: Date | null;
  tags: string[];
}
declare const order: Order;

const list = signal<Order[]>([]);
const orders = keyed(list, "id");
expectTypeOf(orders).toEqualTypeOf<KeyedRows<Order, number>>();
expectTypeOf(keyed(list, (row) => row.city)).toEqualTypeOf<KeyedRows<Order, string>>();
expectTypeOf(keyed(reactive([order]), "id")).toEqualTypeOf<KeyedRows<Order, number>>();
expectTypeOf(keyed(signal({ all: [order] }).all, "id")).toEqualTypeOf<KeyedRows<Order, number>>();
expectTypeOf(keyed(signal<Order[]>(), "id")).toEqualTypeOf<KeyedRows<Order, number>>();
// @ts-expect-error There is no such member.
keyed(list, "number");
// @ts-expect-error The rows must be objects.
keyed(signal([1]), (n) => n);

const row = orders.get(signal<number | undefined>(1));
expectTypeOf(row).toEqualTypeOf<Row<Order>>();
expectTypeOf(row.total.value).toEqualTypeOf<number | undefined>();
row.status.value = "paid";
row.tags.push("late");
row.value = order;
// @ts-expect-error There is no such status.
row.status.value = "lost";
// @ts-expect-error The keys are numbers.
orders.get("1");
orders.merge(list, { keepOthers: true });
expectTypeOf(orders.add(order)).toEqualTypeOf<Row<Order>>();
expectTypeOf([...orders]).toEqualTypeOf<Row<Order>[]>();

for (const fixed of [
  keyed(list.asReadonly(), "id"),
  keyed(
    computed((): readonly Order[] | undefined => []),
    (it) => it.id,
  ),
  keyed(
    list.filter((it) => it.total > 0),
    "id",
  ),
]) {
  expectTypeOf(fixed.slice(1).get(1)).toEqualTypeOf<ReadonlyRow<Order>>();
  // @ts-expect-error The source cannot be written.
  fixed.get(1).total.value = 0;
  // @ts-expect-error The same.
  fixed.add(order);
}

const top = orders
  .filter((it) => it.status === "open")
  .sortBy((it) => it.due, {
    descending: signal(true),
    compare: (a, b) => a.getTime() - b.getTime(),
  })
  .slice(0, signal(20));
expectTypeOf(top).toEqualTypeOf<Selection<Order, number>>();
orders.sortBy((it) => it.city, { compare: new Intl.Collator().compare });
// @ts-expect-error It compares strings.
orders.sortBy((it) => it.total, { compare: new Intl.Collator().compare });
expectTypeOf(top.keys).toEqualTypeOf<Computed<number[]>>();
expectTypeOf(top.rows.value).toEqualTypeOf<Order[]>();
// @ts-expect-error Only the whole list can be added to.
top.add(order);

const dated = orders.filter((it): it is Order & { due: Date } => it.due !== null);
expectTypeOf(dated.min((it) => it.due).value).toEqualTypeOf<Date | undefined>();
expectTypeOf(top.sum((it) => it.total).mul(2).value).toEqualTypeOf<number>();
expectTypeOf(top.sum((it) => it.price).value).toEqualTypeOf<Decimal | 0>();
expectTypeOf(
  top.sum((it) => it.price, { from: new Decimal(0) }).toFixed(2).value,
).toEqualTypeOf<string>();
expectTypeOf(top.sum((it) => it.cents, { from: 0n }).value).toEqualTypeOf<bigint>();
expectTypeOf(top.median((it) => it.total).value).toEqualTypeOf<number | undefined>();
expectTypeOf(top.max((it) => it.city).value).toEqualTypeOf<string | undefined>();
// @ts-expect-error Strings have no sum.
top.sum((it) => it.city);

const groups = orders.groupBy((it) => it.status);
expectTypeOf(groups.get("open")).toEqualTypeOf<Selection<Order, number>>();
expectTypeOf(
  groups.summarize((rows, key) => ({ count: rows.size, name: key.length })).value,
).toEqualTypeOf<{ key: "open" | "paid"; count: number; name: number }[]>();
