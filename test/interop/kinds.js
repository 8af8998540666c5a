import { signal } from "../../src/index.js";

/**
 * Each way that a handle is built: a plain instance, a Proxy around one, or a callable Proxy.
 * `make(options)` gives the handle, its value now and later, and the write between the two.
 */
export const KINDS = Object.entries({
  "a signal": (options) => {
    const count = signal(1, options);
    return { handle: count, before: 1, after: 2, change: () => count.set(2) };
  },
  "an operator": (options) => {
    const count = signal(1, options);
    return { handle: count.mul(10), before: 10, after: 20, change: () => count.set(2) };
  },
  "an array signal": (options) => {
    const list = signal([1], options);
    return { handle: list, before: [1], after: [1, 2], change: () => list.push(2) };
  },
  "an empty array": (options) => {
    const list = signal([], options);
    return { handle: list, before: [], after: [2], change: () => list.push(2) };
  },
  "an object signal": (options) => {
    const point = signal({ x: 1 }, options);
    return { handle: point, before: { x: 1 }, after: { x: 2 }, change: () => (point.x = 2) };
  },
  "a member": (options) => {
    const person = signal({ name: "Ada" }, options);
    return { handle: person.name, before: "Ada", after: "Bo", change: () => (person.name = "Bo") };
  },
});
