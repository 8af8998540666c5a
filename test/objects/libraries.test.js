// Each library's class runs beside its plain twin, with its queries kept live by effects.

import { describe, expect, onTestFinished, test } from "vitest";
import { defineMethods, effect, reactive, runGuarded, signal, unref } from "../../src/index.js";
import { catchWarnings } from "../support/warnings.js";
import { LIBRARIES } from "./libraries.js";

function answerOf(ask) {
  const result = runGuarded(() => JSON.stringify(unref(ask())));
  return result.ok ? result.value : result.error.message;
}

/** The answers after each step: as the wrapped object gives them, and as its twin does. */
function runBeside({ make, queries, steps }, wrap, raw) {
  const [twin, wrapped] = [make(), wrap(raw)];
  const [answers, got, expected] = [[], [], []];
  queries.forEach((query, at) => {
    const handle = wrap === signal && query(wrapped);
    effect(() => void (answers[at] = answerOf(() => handle || query(wrapped))));
  });
  for (const step of [() => {}, ...steps]) {
    [twin, wrapped].forEach(step);
    got.push([...answers]);
    expected.push(queries.map((query) => answerOf(() => query(twin))));
  }
  return { got, expected };
}

/** Those that need their declaration, and say so. */
const TOLD = { signal: ["immutable", "arquero", "chess.js", "lru-cache"], reactive: [] };
/** These keep state that only a closure writes, which nothing can see. */
const UNSEEN = ["three", "d3-scale"];

describe.each([signal, reactive])("through %o", (wrap) => {
  const names = Object.keys(LIBRARIES);
  const told = TOLD[wrap.name];

  test.each(names)("%s is right with one declaration", (name) => {
    const { make, target, commands } = LIBRARIES[name];
    const [raw, warnings] = [make(), catchWarnings()];
    const declaration = defineMethods(target(raw), { queries: "*", commands });
    onTestFinished(() => declaration.dispose());
    const { got, expected } = runBeside(LIBRARIES[name], wrap, raw);
    expect([got, warnings]).toEqual([expected, []]);
  });

  test.each(names.filter((name) => ![...told, ...UNSEEN].includes(name)))(
    "%s is right with none",
    (name) => {
      const warnings = catchWarnings();
      const { got, expected } = runBeside(LIBRARIES[name], wrap, LIBRARIES[name].make());
      expect([got, warnings]).toEqual([expected, []]);
    },
  );

  test.each(told)("%s says which declaration it needs", (name) => {
    const warnings = catchWarnings();
    const run = runGuarded(() => runBeside(LIBRARIES[name], wrap, LIBRARIES[name].make()));
    expect([warnings, run.ok ? run.value.got : run.error.message].join()).toMatch(
      /defineMethods\(\w+, \{ queries: \["\w+"\] \}\)/,
    );
  });
});
