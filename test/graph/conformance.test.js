import { setExpect, testSuite } from "reactive-framework-test-suite";
import { describe, expect, test } from "vitest";
import { batch, computed, effect, effectScope, signal, untracked } from "../../src/index.js";

const framework = {
  signal(initial) {
    const handle = signal(initial);
    return { read: () => handle.value, write: (value) => void (handle.value = value) };
  },
  computed(fn) {
    const handle = computed(fn);
    return { read: () => handle.value };
  },
  effect(fn) {
    const running = effect(fn);
    return () => running.dispose();
  },
  // Some cases leave a cleanup that throws, so the scope is dropped and not disposed.
  run: (fn) => void effectScope(fn),
  batch,
  untracked,
};

/** The cases that describe a choice instead of asserting one, and this library's choice. */
const CHOICES = {
  "#17": "lazy",
  "#15": "no subscription",
  "#146": "single recompute",
  "#29": "Object.is",
  "#167": "Object.is",
  "#30": "skips",
  "#176": "returns value",
  "#173": "post-write",
  "#174": "post-write",
  "#88": "unsubscribes",
  "#106": "continues",
  "#86": "caches error",
  "#107": "caches error",
  "#49": "runs 2x per write",
  "#62": "cycle detected",
  "#175": "batched",
};

setExpect(expect);

test("the suite has its 163 assertive cases, and the 16 that describe a choice", () => {
  const count = (sections) => sections.flatMap(({ cases }) => Object.keys(cases)).length;
  expect(count(testSuite.filter(({ type }) => type !== "behavioral"))).toBe(163);
  expect(count(testSuite.filter(({ type }) => type === "behavioral"))).toBe(16);
});

// A case skips itself by throwing, which fails it here.
describe.each(testSuite)("$section", ({ cases, type }) => {
  test.each(Object.entries(cases))("%s", (name, run) => {
    let outcome;
    framework.run(() => (outcome = run(framework)));
    expect(outcome).toBe(type === "behavioral" ? CHOICES[name.split(" ")[0]] : undefined);
  });
});
