import { useState } from "react";
import type { SignalOptions } from "../variable/options.js";
import type { Initial } from "../types/handles.js";
import { type Signal, signal } from "../api/handles.js";

/**
 * A signal that lasts as long as the component. Only the first render's arguments count, and a
 * function is stored, not called. Writing it rerenders only the components that read it with `useValue`.
 *
 * @example
 * function Counter() {
 *   const count = useSignal(0);
 *   return <button onClick={() => count.update((n) => n + 1)}>{useValue(count)}</button>;
 * }
 */
export function useSignal<T>(initial: Initial<T>, options?: SignalOptions<NoInfer<T>>): Signal<T>;
export function useSignal<T = undefined>(): Signal<T | undefined>;
export function useSignal(initial?: unknown, options?: SignalOptions<unknown>): unknown {
  return useState(() => signal(initial, options))[0];
}
