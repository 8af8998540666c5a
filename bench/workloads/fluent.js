import { pollAll, range, updating, watchAll } from "./common.js";

/** Four different operators in turn, whose result changes whenever the input does. */
function extend({ plus, minus, times, rem }, start, length) {
  const steps = [
    (x) => plus(x, 7),
    (x) => times(x, 3),
    (x) => minus(x, 2),
    (x) => rem(x, 1_000_003),
  ];
  let end = start;
  for (let at = 0; at < length; at++) end = steps[at % 4](end);
  return end;
}

export const chainOf = (length) => (library) => {
  const source = library.signal(0);
  return { sources: [source], ends: [extend(library, source, length)] };
};

const shapes = {
  "chain of 1,000": chainOf(1000),
  "chain of 10": chainOf(10),
  "fan of 200 chains of 5"(library) {
    const source = library.signal(0);
    return { sources: [source], ends: range(200, () => extend(library, source, 5)) };
  },
  "tree over 512 leaves"(library) {
    const source = library.signal(0);
    let level = range(512, (at) => library.plus(source, at));
    while (level.length > 1) {
      const below = level;
      level = range(below.length / 2, (at) => library.sum(below[2 * at], below[2 * at + 1]));
    }
    return { sources: [source], ends: level };
  },
  "100 prices with a branch"({ signal, product, above, choose, times, plus }) {
    const quantity = signal(0);
    const ends = range(100, (at) => {
      const amount = product(signal(at + 0.5), quantity);
      return plus(choose(above(amount, 100), times(amount, 0.9), amount), 5);
    });
    return { sources: [quantity], ends };
  },
};

export const fluent = Object.fromEntries(
  Object.entries(shapes).flatMap(([name, build]) => [
    [`${name}, watched`, updating(build, watchAll)],
    [`${name}, unwatched`, updating(build, pollAll)],
  ]),
);

export const creation = Object.fromEntries(
  [5, 100].map((length) => [
    `chain of ${length}`,
    (library) => (round) => library.read(extend(library, library.signal(round), length)),
  ]),
);
