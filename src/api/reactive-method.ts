import { type AnyFunction, isFunction, isObject, reject } from "../graph/values.js";
import {
  Frame,
  Profile,
  reactiveMethods,
  readMember,
  runOnViews,
  takesView,
  toRaw,
  trackContents,
  trackerOf,
  unwrap,
} from "../objects/index.js";
import { withoutHandles } from "../variable/containers.js";
import { dependOn, reactivesIn } from "../variable/observed.js";
import { deriveCall } from "../forwarding/derived.js";
import { TRUSTING } from "../forwarding/terms.js";
import type { HasValue, Readable } from "../types/core.js";
import type { DeepArguments } from "../types/functions.js";
import type { Computed } from "../types/handles.js";

function run(
  profile: Profile,
  body: AnyFunction,
  self: unknown,
  args: unknown[],
  fieldNames: string[],
): unknown {
  const values = args.map(withoutHandles);
  const frame = new Frame(Object(self) as object, profile, TRUSTING);
  // A body that needs the raw object reads it unseen, so it depends on all of it.
  const retry = (): unknown => body.apply(trackContents(self), values);
  if (!isObject(self)) return unwrap(frame.execute(retry, false));
  for (const name of fieldNames) {
    if (!(name in self))
      throw new TypeError(`reactiveMethod names a field "${name}" that is not there`);
    reactivesIn(trackContents(readMember(self, name, false))).forEach(dependOn);
  }
  if (!takesView(self, body)) return unwrap(frame.execute(retry, false));
  return unwrap(runOnViews(trackerOf(self), { fn: body, args: values, retry }, frame));
}

function wrap(body: AnyFunction, fieldNames: unknown[]): AnyFunction {
  for (const name of fieldNames)
    if (typeof name !== "string") reject("A field's name", "a string", name);
  const name = body.name || "reactiveMethod";
  function method(this: unknown, ...args: unknown[]): unknown {
    const self = toRaw(this);
    return deriveCall(undefined, name, args, () =>
      run(profile, body, self, args, fieldNames as string[]),
    );
  }
  reactiveMethods.add(method);
  const profile = new Profile({}, name, method);
  return method;
}

function decorate(body: unknown, context: unknown, fieldNames: unknown[]): AnyFunction {
  // The older, experimental decorators pass a prototype and a name.
  if (!isFunction(body) || (context as DecoratorContext | undefined)?.kind !== "method") {
    throw new TypeError("@reactiveMethod is a standard decorator, and only for methods");
  }
  return wrap(body, fieldNames);
}

/** A method that a decorator may replace: its declared result allows for a handle. */
type Decoratable<Method> = Method extends (...args: never[]) => infer Result
  ? [Extract<Result, Readable<unknown>>] extends [never]
    ? { "declare the method to return HasValue<T>": never }
    : unknown
  : never;

type MethodDecorator = <Method extends (...args: never[]) => unknown>(
  method: Method & Decoratable<Method>,
  context: ClassMethodDecoratorContext,
) => Method;

/**
 * Makes a method return a `Computed` that follows what the body reads, its arguments, and any
 * fields named. Arguments may be handles, and arrive as plain values.
 *
 * @example
 * class Cart {
 *   prices = signal([20, 4]);
 *   total = reactiveMethod((off: number) => this.prices.value.reduce((a, b) => a + b) - off);
 *
 *   \@reactiveMethod
 *   count(): HasValue<number> {
 *     return this.prices.value.length;
 *   }
 * }
 */
export function reactiveMethod<Method extends (...args: never[]) => unknown>(
  method: Method & Decoratable<Method>,
  context: ClassMethodDecoratorContext,
): Method;
export function reactiveMethod<This, Args extends unknown[], T>(
  fn: (this: This, ...args: Args) => HasValue<T>,
  ...fields: string[]
): (this: This, ...args: DeepArguments<Args>) => Computed<T>;
export function reactiveMethod(...fields: string[]): MethodDecorator;
export function reactiveMethod(...args: unknown[]): unknown {
  const [first, second] = args;
  if (args.length === 0 || typeof first === "string") {
    return (body: unknown, context: unknown) => decorate(body, context, args);
  }
  if (isFunction(first) && !isObject(second)) return wrap(first, args.slice(1));
  if (second === undefined) reject("reactiveMethod's argument", "a function or field names", first);
  return decorate(first, second, []);
}
