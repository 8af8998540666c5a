import { expectTypeOf } from "vitest";
import { type Signal, type Stoppable, computed, linkedSignal, signal } from "../../src/index.js";
import { control, display, live } from "../../src/notebook/index.js";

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
