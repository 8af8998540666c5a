import { use } from "react";
import { expectTypeOf } from "vitest";
import { type Computed, type HasValue, type Signal, resource, signal } from "../../src/index.js";
import { useComputed, useSignal, useValue } from "../../src/react/index.js";

const count = signal(1);
const todos = signal([{ title: "write", done: false }]);
declare const either: HasValue<string>;

expectTypeOf(useValue(count)).toEqualTypeOf<number>();
expectTypeOf(useValue(count.gt(0))).toEqualTypeOf<boolean>();
expectTypeOf(useValue(todos[0].title)).toEqualTypeOf<string>();
expectTypeOf(useValue(todos.map((todo) => todo.done))).toEqualTypeOf<boolean[]>();
expectTypeOf(useValue(signal<string | undefined>("a"))).toEqualTypeOf<string | undefined>();
expectTypeOf(useValue(either)).toEqualTypeOf<string>();

expectTypeOf(useSignal(0)).toEqualTypeOf<Signal<number>>();
expectTypeOf(useSignal(count)).toEqualTypeOf<Signal<number>>();
expectTypeOf(useSignal<string>().value).toEqualTypeOf<string | undefined>();
useSignal({ id: 1 }, { equals: (before, after) => before.id === after.id });

expectTypeOf(useComputed(() => count.value * 2)).toEqualTypeOf<Computed<number>>();
expectTypeOf(useComputed(() => count.mul(2))).toEqualTypeOf<Computed<number>>();

export function useGeneric<T>(source: Signal<T>): T {
  return useValue(source);
}

// @ts-expect-error A signal of numbers takes no string.
useSignal(0).value = "1";
// @ts-expect-error A computed cannot be written.
useComputed(() => 1).value = 2;
// @ts-expect-error It takes a function, not a handle.
useComputed(count);
// @ts-expect-error A closure that runs again for each render has no use for a previous value.
useComputed((previous: number) => previous + 1);

const user = resource({ loader: async () => ({ name: "Ada" }) });
expectTypeOf(use(user.ready())).toEqualTypeOf<{ name: string }>();
expectTypeOf(use(useValue(user.snapshot.pipe(() => user.ready())))).toEqualTypeOf<{
  name: string;
}>();

const theme = signal<"dark" | "light">("dark");
expectTypeOf(useValue(theme, { server: "light" })).toEqualTypeOf<"dark" | "light">();
expectTypeOf(useValue(todos, { server: [] })).toEqualTypeOf<{ title: string; done: boolean }[]>();
expectTypeOf(useValue(count, { server: null })).toEqualTypeOf<number | null>();
expectTypeOf(useValue(count, { server: undefined })).toEqualTypeOf<number | undefined>();
expectTypeOf([count, count].map(useValue)).toEqualTypeOf<number[]>();
// @ts-expect-error The value goes in an object.
useValue(theme, "light");
// @ts-expect-error It is no theme.
useValue(theme, { server: "blue" });
