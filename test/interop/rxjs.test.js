import { Subject, firstValueFrom, from, map, switchMap, take } from "rxjs";
import { describe, expect, test, vi } from "vitest";
import { batch, signal } from "../../src/index.js";
import { KINDS } from "./kinds.js";

describe.each(KINDS)("RxJS takes %s", (_, make) => {
  test("as the current value and each change, until unsubscribed", () => {
    const unwatched = vi.fn();
    const { handle, before, after, change } = make({ unwatched });
    const seen = [];
    const subscription = from(handle).subscribe((value) => seen.push(structuredClone(value)));
    change();
    expect(seen).toEqual([before, after]);
    expect(unwatched).not.toHaveBeenCalled();
    subscription.unsubscribe();
    expect(unwatched).toHaveBeenCalledOnce();
  });

  test("and lets go when it needs the first value alone", async () => {
    const unwatched = vi.fn();
    const { handle, before } = make({ unwatched });
    expect(await firstValueFrom(from(handle))).toEqual(before);
    expect(unwatched).toHaveBeenCalledOnce();
  });
});

test("a batch is one emission, and a diamond emits no half-updated value", () => {
  const n = signal(1);
  const seen = [];
  from(n.add(n.mul(10)))
    .pipe(take(2))
    .subscribe((value) => seen.push(value));
  batch(() => [2, 3].forEach((value) => n.set(value)));
  n.set(4);
  expect(seen).toEqual([11, 33]);
});

test("an inner handle outlives the emission that subscribed to it, until it is switched", () => {
  const [a, b] = [signal("a"), signal("b")];
  const choice = signal(0);
  const seen = [];
  from(choice)
    .pipe(switchMap((at) => [a, b][at]))
    .subscribe((value) => seen.push(value));
  a.set("A");
  choice.set(1);
  a.set("unheard");
  b.set("B");
  expect(seen).toEqual(["a", "A", "b", "B"]);
});

test("a handle's error ends the stream, and is not thrown at the writer", () => {
  const unwatched = vi.fn();
  const n = signal(1, { unwatched });
  const observer = { next: vi.fn(), error: vi.fn() };
  from(n.mul(2)).subscribe(observer);
  n.set(null);
  n.set(3);
  expect(observer.next.mock.calls).toEqual([[2]]);
  expect(observer.error.mock.calls).toEqual([[expect.any(TypeError)]]);
  expect(unwatched).toHaveBeenCalledOnce();
});

test("a Subject can subscribe to a handle", () => {
  const n = signal(1);
  const subject = new Subject();
  const seen = [];
  subject.pipe(map((value) => -value)).subscribe((value) => seen.push(value));
  n.subscribe(subject);
  n.set(2);
  expect(seen).toEqual([-1, -2]);
});
