import { expectTypeOf as type } from "vitest";
import {
  Computed,
  type HasValue,
  type ReactiveValue,
  Signal,
  Variable,
  asSignal,
  batch,
  computed,
  deepUnref,
  hasValue,
  isSignal,
  isVariable,
  lift,
  linkedSignal,
  signal,
  transaction,
  unref,
} from "../../src/index.js";

const n = signal(1);
type(n).toEqualTypeOf<Signal<number>>();
type(signal(signal(signal(6))).value).toEqualTypeOf<number>();
type(computed(() => n).value).toEqualTypeOf<number>();
type(new Signal({ a: 1 }).a.value).toEqualTypeOf<number>();
type(new Computed(() => "a").length.value).toEqualTypeOf<number>();
type(signal<string>().value).toEqualTypeOf<string | undefined>();
type(computed<number>((previous) => (previous ?? 0) + 1).value).toEqualTypeOf<number>();
type(n.addName("n").observe([n])).toEqualTypeOf<Signal<number>>();
type(n.at(2, () => "r")).toEqualTypeOf<string>();
type(batch(() => 1)).toEqualTypeOf<number>();
type(transaction(() => "a".length)).toEqualTypeOf<number>();
signal({ x: 1 }, { equals: (a, b) => a.x === b.x });
n.value += 1;
n.value = signal(2);
n.update((value) => value + 1);
n.subscribe((value) => type(value).toEqualTypeOf<number>());
signal(true).value = false;
computed(() => n.value, { set: (value) => n.set(value) }).value = 3;
linkedSignal(() => n.value).value = 3;
linkedSignal({ source: n, computation: (source) => `${source}` }).set("a");

type(lift(Math.hypot)(n, 4).value).toEqualTypeOf<number>();
type(
  lift((list: number[], o: { k: string }) => o.k + list[0])([n, 2], { k: signal("") }).value,
).toEqualTypeOf<string>();
type(deepUnref({ a: [n], m: new Map([["k", n]]) })).toEqualTypeOf<{
  a: number[];
  m: Map<string, number>;
}>();
type(asSignal(n)).toEqualTypeOf<Signal<number>>();
type(asSignal(5).value).toEqualTypeOf<number>();

export function narrowing(given: HasValue<number>, anything: unknown): void {
  type(unref(given)).toEqualTypeOf<number>();
  type(asSignal(given).add(1).value).toEqualTypeOf<number>();
  if (isVariable(given)) type(given.add(1).value).toEqualTypeOf<number>();
  else type(given).toEqualTypeOf<number>();
  if (isSignal(given)) given.value = 1;
  if (isVariable(anything)) type(anything.value).toEqualTypeOf<unknown>();
  if (anything instanceof Signal) anything.value = 1;
  if (anything instanceof Variable) type(anything.value).toEqualTypeOf<unknown>();
  if (hasValue(anything, Number)) type(unref(anything)).toEqualTypeOf<number>();
  if (hasValue(anything, Date)) type(unref(anything)).toEqualTypeOf<Date>();
}

export function generic<T>(
  source: Signal<T>,
  initial: T,
): [HasValue<T>, ReactiveValue<T>, Signal<T>, T] {
  source.value = initial;
  source.set(initial);
  source.update((value) => value);
  const derived: Computed<T[]> = source.pipe((value) => [value]);
  const any: Variable<T> = computed(() => source.value);
  return [source, source, signal(initial), any.peek() ?? derived.value[0]];
}
type(generic(n, 1)[3]).toEqualTypeOf<number>();

const person = signal({ name: "Ada", tags: ["a"] });
export const handles: ReactiveValue<string>[] = [signal("a"), person.name, person.name.trim()];
export const whole: Variable<{ name: string; tags: string[] }> = person;
export const member: Computed<string[]> = person.tags;

class Counter extends Signal<number> {
  step = 1;
  increment(): string {
    this.value += this.step;
    return this.toFixed(0).value;
  }
}
class Box<T> extends Signal<T> {
  pair(): Computed<[T, T]> {
    return this.pipe((value): [T, T] => [value, value]);
  }
}
class Clock extends Variable<number> {
  get value(): number {
    return Date.now();
  }
}
class Doubled extends Computed<number> {
  constructor(source: Signal<number>) {
    super(() => source.value * 2);
  }
}
type(new Counter(0).addName("c").increment()).toEqualTypeOf<string>();
type(new Box("a").pair().value).toEqualTypeOf<[string, string]>();
type(new Clock().add(new Doubled(new Counter(0))).value).toEqualTypeOf<number>();

// @ts-expect-error the wrong type
n.value = "a";
// @ts-expect-error a computed has no set
computed(() => 1).set(2);
// @ts-expect-error a read-only view is read-only
n.asReadonly().value = 2;
// @ts-expect-error a look-alike is no handle
export const fake: HasValue<number> = { value: 1, peek: () => 1 };
// @ts-expect-error a computed is no signal
export const notSignal: Signal<number> = n.add(1);
// @ts-expect-error the base is abstract
new Variable<number>();
// @ts-expect-error a transaction cannot wait
transaction(async () => 1);
// @ts-expect-error the argument does not fit
lift(Math.abs)(signal("a"));

export const anyHandles: Variable<unknown>[] = [n, person, person.tags, n.add(1)];
export const wider: ReactiveValue<number | string> = n;
// @ts-expect-error but not narrower
export const narrower: ReactiveValue<number> = signal<number | string>(1);

type(signal({ value: 1 }).value).toEqualTypeOf<{ value: number }>();
type(computed(() => ({ value: 1 })).value).toEqualTypeOf<{ value: number }>();
type(signal(() => n.value).value()).toEqualTypeOf<number>();
type(signal<number[]>([]).value).toEqualTypeOf<number[]>();
type(computed(() => (n.value > 0 ? n : 5)).value).toEqualTypeOf<number>();
type(computed(() => (n.value > 0 ? person.name : null)).value).toEqualTypeOf<string | null>();
signal<"a" | "b">("a").update(() => "b");

interface User {
  name: string;
}
export const declared: [
  Signal<string[]>,
  Signal<User | null>,
  Signal<Map<string, number>>,
  Signal<"a" | "b">,
] = [signal([]), signal(null), signal(new Map<string, number>()), signal("a")];
// @ts-expect-error the declared type still binds
export const misdeclared: Signal<User | null> = signal(1);
type(n.add(signal(2)).value).toEqualTypeOf<number>();
type(computed(() => (n.value > 0 ? n : "x")).value).toExtend<number | string>();

type Json = string | number | null | Json[] | { [key: string]: Json };
declare const json: Json;
export const plainJson: Json = deepUnref(json);
type(lift((given: Json) => `${given}`)(signal<Json>(1)).value).toEqualTypeOf<string>();
class Secret {
  #n = 1;
  read(): number {
    return this.#n;
  }
}
type(deepUnref({ secret: new Secret() }).secret).toEqualTypeOf<Secret>();
type(signal(JSON.parse("{}")).a.b.c(1).d.value).toBeAny();
type(
  signal({
    *all() {
      yield 1;
    },
  }).all().value,
).toEqualTypeOf<number[]>();
declare const user: User;
export const widened: [
  Signal<User | null>,
  Signal<string | number>,
  Signal<Partial<User>>,
  Signal<User | undefined>,
  ReactiveValue<string[]>,
] = [signal(user), signal(1), signal({}), signal(undefined), signal(["a"])];
type(signal(null).value).toEqualTypeOf<null>();
