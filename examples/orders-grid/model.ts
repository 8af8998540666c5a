// The state of the grid, with no React in it.

import { type Signal, createHistory, signal, unrecorded } from "signified-ts";
import { type KeyedRows, keyed } from "signified-ts/rows";

export interface Order {
  id: number;
  from: string;
  to: string;
  status: "open" | "shipped";
  price: number | null;
}

export interface Settings {
  search: string;
  column: keyof Order;
  descending: boolean;
}

export const defaultSettings = (): Settings => ({ search: "", column: "id", descending: true });

export function createDesk(first: Order[]) {
  const list = signal(first);
  const orders = keyed(list, "id");
  const history = createHistory([list], { mergeWithin: 500 });

  /** Sends our prices, and takes the server's orders. Undo leaves those alone. */
  async function refetch(): Promise<void> {
    const prices = Object.fromEntries(list.value.map(({ id, price }) => [id, price]));
    const response = await fetch("/orders", { method: "POST", body: JSON.stringify(prices) });
    if (!response.ok) throw new Error(`The server answered ${response.status}`);
    const fetched: Order[] = await response.json();
    unrecorded(() => orders.merge(fetched));
  }

  return { orders, history, refetch };
}

/** What some settings show of the orders. */
export function createView(orders: KeyedRows<Order, number>, settings: Signal<Settings>) {
  const search = settings.search.trim().toUpperCase();
  const found = orders.filter(({ from, to }) => `${from} ${to}`.includes(search.value));
  const sorted = found.sortBy((order) => order[settings.column.value], {
    descending: settings.descending,
  });
  const totals = found
    .groupBy((order) => order.status)
    .summarize((rows) => ({ count: rows.size, price: rows.sum((order) => order.price) }));
  return { settings, ids: sorted.keys, totals };
}

export type Desk = ReturnType<typeof createDesk>;
export type View = ReturnType<typeof createView>;
