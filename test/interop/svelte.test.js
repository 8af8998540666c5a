import { derived, get, writable } from "svelte/store";
import { describe, expect, test, vi } from "vitest";
import { signal } from "../../src/index.js";
import { KINDS } from "./kinds.js";

describe.each(KINDS)("svelte/store takes %s", (_, make) => {
  test("in get, which leaves no subscription", () => {
    const unwatched = vi.fn();
    const { handle, before, after, change } = make({ unwatched });
    expect(get(handle)).toEqual(before);
    change();
    expect(get(handle)).toEqual(after);
    expect(unwatched).toHaveBeenCalledTimes(2);
  });

  test("in derived, until its last subscriber leaves", () => {
    const unwatched = vi.fn();
    const { handle, before, after, change } = make({ unwatched });
    const seen = [];
    const stop = derived(handle, (value) => JSON.stringify(value)).subscribe((v) => seen.push(v));
    change();
    expect(seen.map((text) => JSON.parse(text))).toEqual([before, after]);
    expect(unwatched).not.toHaveBeenCalled();
    stop();
    expect(unwatched).toHaveBeenCalledOnce();
  });
});

test("derived mixes handles with Svelte's own stores", () => {
  const price = signal(4);
  const quantity = writable(2);
  const seen = [];
  derived([price, quantity], ([p, q]) => p * q).subscribe((total) => seen.push(total));
  price.set(5);
  quantity.set(3);
  expect(seen).toEqual([8, 10, 15]);
});
