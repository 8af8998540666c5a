import { expectTypeOf } from "vitest";
import { type Signal, reactive, signal } from "../../src/index.js";
import { fileStorage } from "../../src/store/file.js";
import {
  type ClassCodec,
  type Store,
  StoreError,
  createStore,
  webStorage,
} from "../../src/store/index.js";

const storage = fileStorage(new URL("file:///state.json"));
const store = createStore(webStorage(localStorage, "app"), { autosave: false });

const count = store.signal("count", 0, { validate: Number.isInteger, equals: (a, b) => a === b });
expectTypeOf(count).toEqualTypeOf<Signal<number>>();
expectTypeOf(count.add(1).value).toEqualTypeOf<number>();
expectTypeOf(store.signal<Date | null>("seen", null).value).toEqualTypeOf<Date | null>();
expectTypeOf(store.register("name", signal("Ada"))).toEqualTypeOf<Signal<string>>();
expectTypeOf(store.register("doc", reactive({ n: 1 }))).toEqualTypeOf<{ n: number }>();
expectTypeOf(store.signal("follower", signal(1))).toEqualTypeOf<Signal<number>>();
expectTypeOf(store.signal("user", signal({ id: 1 })).value).toEqualTypeOf<{ id: number }>();
expectTypeOf(store).toExtend<Disposable>();

class Todo {
  constructor(readonly title: string) {}
}
class Money {
  constructor(readonly cents: bigint) {}
}

const money: ClassCodec<Money, bigint> = {
  class: Money,
  encode: (amount) => amount.cents,
  decode: (cents) => new Money(cents),
};
createStore(storage, { classes: [Todo, Money] });
createStore(storage, { classes: { Todo, Money: money } });
createStore(storage, {
  classes: {
    Todo,
    Money: {
      class: Money,
      encode: (amount) => {
        expectTypeOf(amount).toEqualTypeOf<Money>();
        return amount.cents;
      },
      decode: (cents: bigint) => new Money(cents),
    },
  },
});
createStore(storage, { version: 2, migrate: ({ old, ...rest }) => ({ ...rest, renamed: old }) });
createStore(storage, {
  version: 2,
  migrate(values, from) {
    if (from < 2) values.added = 1;
  },
});

export function isConflict(error: unknown): boolean {
  // @ts-expect-error there is no such code
  if (error instanceof StoreError && error.code === "clash") return true;
  return error instanceof StoreError && error.code === "conflict";
}

// @ts-expect-error a path is not a storage
createStore("state.json");
// @ts-expect-error the item needs a name
webStorage(localStorage);
// @ts-expect-error the value keeps its type
count.value = "one";
// @ts-expect-error a plain value cannot be registered
store.register("n", 1);
// @ts-expect-error validate cannot be async
store.signal("n", 0, { validate: async () => true });
// @ts-expect-error a codec needs both directions
createStore(storage, { classes: { Money: { class: Money, encode: String } } });

expectTypeOf(store.signal("view", { zoom: 1 }, { fill: true }).zoom.value).toEqualTypeOf<number>();
store.register("prefs", reactive({ zoom: 1 }), { fill: true, validate: Boolean });
store.save({ all: true });
// @ts-expect-error there is no such option
store.save({ every: true });

// What was written for a `save` with no options.
addEventListener("pagehide", store.save);
void Promise.resolve("done").then(store.save);
export const mock: Store = { ...store, save() {} };
export interface LoggingStore extends Store {
  save(reason?: string): void;
}
expectTypeOf<Parameters<Store["save"]>>().toEqualTypeOf<[]>();
