import { expectTypeOf } from "vitest";
import {
  type Plugin,
  type Signal,
  type Stoppable,
  accessTracker,
  explain,
  linkedSignal,
  loggerPlugin,
  plugins,
  signal,
  sweep,
  toMermaid,
} from "../../src/index.js";

const rate = signal(1);
const loan = signal({ years: 10, label: "home" });
type Rows<Input, Output> = { input: Input; output: Output }[];

expectTypeOf(sweep(rate, [1, 2], rate.gt(1))).toEqualTypeOf<Rows<number, boolean>>();
expectTypeOf(sweep(loan.years, new Set([1]), loan.label)).toEqualTypeOf<Rows<number, string>>();
expectTypeOf(sweep(rate, signal([1]), () => rate.toFixed())).toEqualTypeOf<Rows<number, string>>();
expectTypeOf(
  sweep(
    linkedSignal(() => "a"),
    ["b"],
    () => 1,
  ),
).toEqualTypeOf<Rows<string, number>>();
export const generic = <T>(input: Signal<T>, values: T[]): Rows<T, T> =>
  sweep(input, values, input);
expectTypeOf(
  sweep(rate, [1], { high: rate.gt(1), label: loan.label, n: () => rate }),
).toEqualTypeOf<{ input: number; high: boolean; label: string; n: number }[]>();
// @ts-expect-error Each row has an `input` already.
sweep(rate, [1], { input: rate });
// @ts-expect-error An output is a handle or a function.
sweep(rate, [1], { n: 1 });
// @ts-expect-error The values must fit the input.
sweep(rate, ["high"], rate);
// @ts-expect-error A derived value cannot be the input.
sweep(rate.add(1), [1], rate);

expectTypeOf(explain(loan.years, { depth: 2, limit: 5 })).toEqualTypeOf<string>();
expectTypeOf(toMermaid(rate.add(1))).toEqualTypeOf<string>();
// @ts-expect-error A plain value has no graph.
explain(5);

const plugin: Plugin = {
  updated(handle) {
    expectTypeOf(handle.value).toEqualTypeOf<unknown>();
    expectTypeOf(handle.rx.format("n")).toEqualTypeOf<string>();
    explain(handle);
  },
};
expectTypeOf(plugins.register(plugin)).toEqualTypeOf<Stoppable>();
plugins.register(loggerPlugin((line) => line.length));
plugins.register(accessTracker());
expectTypeOf(accessTracker().counts(loan.years).reads).toEqualTypeOf<number>();
// @ts-expect-error There is no such hook.
plugins.register({ changed() {} });
// @ts-expect-error The plugin has to be made first.
plugins.register(loggerPlugin);
