import { expectTypeOf as type } from "vitest";
import {
  type Computed,
  type HasValue,
  computed,
  reactive,
  reactiveMethod,
  signal,
  unref,
} from "../../src/index.js";

class Person {
  name = "Ada";
  age = 30;
  nickname?: string;
  partner: Person | null = null;
  address?: { city: string };
  #secret = 1;
  get initial(): string {
    return this.name[this.#secret];
  }
  greet(greeting?: string): string {
    return `${greeting} ${this.name}`;
  }
}
const person = signal(new Person());

type(person.greet().toUpperCase().value).toEqualTypeOf<string>();
type(person.greet(person.name).length.value).toEqualTypeOf<number>();
type(person.initial.value).toEqualTypeOf<string>();
type(person.nickname.trim().value).toEqualTypeOf<string | undefined>();
type(person.address.city.value).toEqualTypeOf<string | undefined>();
type(person.partner.partner.partner.age.value).toEqualTypeOf<number | undefined>();
type(person.partner.greet().orElse("alone").value).toEqualTypeOf<string>();
type(person.getattr("age").value).toEqualTypeOf<number>();
type(person.mutate((value) => value.age++)).toEqualTypeOf<number>();
person.name.value = "Bob";
person.age.update((age) => age + 1);
person.setattr("name", "Bob");

const list = signal([1, 2]);
type(list.map((n) => n.toFixed())).toEqualTypeOf<Computed<string[]>>();
type(list.filter((n) => n > 1).length.value).toEqualTypeOf<number>();
type(list.reduce((sum, n) => sum + n, 0).value).toEqualTypeOf<number>();
type(list.reduce((joined, n) => joined + n, "").value).toEqualTypeOf<string>();
type(list.toSorted((a, b) => a - b).join("").value).toEqualTypeOf<string>();
type(list.some((n) => n > 1).value).toEqualTypeOf<boolean>();
type(list.at(0).value).toEqualTypeOf<number | undefined>();
type(list[-1].value).toEqualTypeOf<number>();
type(list.getitem(signal(0)).value).toEqualTypeOf<number>();
type(list.push(3).value).toEqualTypeOf<number>();
type(list.splice(0, 1).value).toEqualTypeOf<number[]>();
type(list.concat([3]).flatMap((n) => [`${n}`]).value).toEqualTypeOf<string[]>();
type(signal([[1]]).flat().value).toEqualTypeOf<number[]>();
type(signal([1, "a"]).filter((x) => typeof x === "string").value).toEqualTypeOf<string[]>();
type(signal<[string, number]>(["a", 1])[1].value).toEqualTypeOf<number>();
type(signal("a b").split(" ")[0].replace(/a/, "b").at(0).value).toEqualTypeOf<string | undefined>();
type(signal(1.5).toFixed(1).padStart(5).value).toEqualTypeOf<string>();
type(signal(new Date()).getFullYear().add(1).value).toEqualTypeOf<number>();
list[0].value = 9;

const map = signal(new Map<string, Person>());
type(map.get("k").name.value).toEqualTypeOf<string | undefined>();
type(map.getitem("k").age.value).toEqualTypeOf<number | undefined>();
type(map.keys().value).toEqualTypeOf<string[]>();
type(map.set("k", new Person()).size.value).toEqualTypeOf<number>();
map.set(new Map());
map.setitem("k", new Person());
type(
  signal(new Set([1]))
    .add(2)
    .has(1).value,
).toEqualTypeOf<boolean>();
type(signal<Record<string, number>>({}).anything.value).toEqualTypeOf<number>();

const room = signal({ floor: 3, pos: { x: 1 }, set: "a", name: "n", length: 2n, value: true });
type(room.floor.add(1).value).toEqualTypeOf<number>();
type(room.pos.x.value).toEqualTypeOf<number>();
type(room.set.value).toEqualTypeOf<string>();
type(room.length.value).toEqualTypeOf<bigint>();
type(room.getattr("value").value).toEqualTypeOf<boolean>();

type Shape = { kind: "circle"; radius: number } | { kind: "square"; side: number };
const shape = signal<Shape>({ kind: "circle", radius: 1 });
type(shape.kind.value).toEqualTypeOf<"circle" | "square">();
type(signal<string | number>(1).eq(1).value).toEqualTypeOf<boolean>();

interface Tree {
  label: string;
  children: Tree[];
}
type(
  signal<Tree>({ label: "", children: [] }).children[0].children[1].label.value,
).toEqualTypeOf<string>();
type(reactive({ done: false }).done).toEqualTypeOf<boolean>();

class Cart {
  items = signal([{ price: 20 }]);
  count = this.items.length.add(0);
  discounted = reactiveMethod((discount: number) => this.items.value[0].price - discount);

  @reactiveMethod
  total(): HasValue<number> {
    return 1;
  }

  @reactiveMethod("items")
  label(prefix: string): HasValue<string> {
    return prefix;
  }

  // @ts-expect-error a decorator cannot change the declared type
  @reactiveMethod
  plain(): number {
    return 1;
  }

  // @ts-expect-error nor can one that names fields
  @reactiveMethod("items")
  named(): number {
    return 1;
  }
}
const cart = signal(new Cart());
type(new Cart().discounted(signal(1))).toEqualTypeOf<Computed<number>>();
type(unref(new Cart().total())).toEqualTypeOf<number>();
type(cart.total().value).toEqualTypeOf<number>();
type(cart.discounted(1).value).toEqualTypeOf<number>();
cart.items[0].price.value = 400;

// @ts-expect-error no such member
person.nmae;
// @ts-expect-error nor under getattr
person.getattr("nmae");
// @ts-expect-error the wrong type
person.age.value = "old";
// @ts-expect-error the wrong argument
person.greet(1);
// @ts-expect-error a field is not callable
person.age();
// @ts-expect-error not in every member of the union
shape.radius;
// @ts-expect-error the member of a derived value is read-only
computed(() => new Person()).name.value = "Bob";
// @ts-expect-error a read-only view is read-only at any depth
person.asReadonly().address.city.value = "Oslo";
// @ts-expect-error a field that holds a computed is read-only
cart.count.value = 1;
// @ts-expect-error a derived array has no mutators
list.map((n) => n).sort();
// @ts-expect-error a call's result is read-only
person.greet().value = "";
