import { pollAll, randomSource, range, updating } from "./common.js";

function chain({ computed, read }, start, length) {
  let end = start;
  for (let at = 0; at < length; at++) {
    const before = end;
    end = computed(() => read(before) + 1);
  }
  return end;
}

function total({ computed, read }, nodes) {
  return computed(() => {
    let sum = 0;
    for (const node of nodes) sum += read(node);
    return sum;
  });
}

/** A graph with one source. */
const from = (build) =>
  updating((library) => {
    const source = library.signal(0);
    return { sources: [source], ends: build(library, source) };
  });

/** Each node reads four of the layer below. Some skip one of them, depending on the first. */
function layers({ signal, computed, read }, width, depth, percentDynamic) {
  const random = randomSource(7);
  const sources = range(width, (at) => signal(at));
  let layer = sources;
  for (let level = 0; level < depth; level++) {
    const below = layer;
    layer = range(width, (at) => {
      const inputs = range(4, (offset) => below[(at + offset) % width]);
      const isDynamic = random(100) < percentDynamic;
      return computed(() => {
        let sum = read(inputs[0]);
        const skipped = isDynamic ? 1 + (sum % 3) : 0;
        for (let input = 1; input < 4; input++) if (input !== skipped) sum += read(inputs[input]);
        return sum % 1_000_003;
      });
    });
  }
  return { sources, ends: layer };
}

/** 100 rows of 100 cells. Each cell adds its row's input to the cell on its left. */
function sheet({ signal, computed, read }) {
  const sources = range(100, (at) => signal(at));
  const ends = sources.flatMap((input) => {
    let last = input;
    return range(100, () => {
      const left = last;
      return (last = computed(() => read(left) + read(input)));
    });
  });
  return { sources, ends };
}

export const closures = {
  deep: from((library, source) => [chain(library, source, 500)]),
  broad: from((library, source) => range(200, () => chain(library, source, 2))),
  diamond: from((library, source) => [
    total(
      library,
      range(20, () => chain(library, source, 1)),
    ),
  ]),
  avoidable: from((library, source) => {
    const { computed, read } = library;
    const first = chain(library, source, 1);
    const constant = computed(() => (read(first) < 0 ? 1 : 0));
    return [chain(library, constant, 20)];
  }),
  unstable: from(({ computed, read }, source) => {
    const [double, negative] = [computed(() => read(source) * 2), computed(() => -read(source))];
    return range(20, () =>
      computed(() => {
        let sum = 0;
        for (let turn = 0; turn < 10; turn++)
          sum += read(source) % 2 ? read(double) : read(negative);
        return sum;
      }),
    );
  }),
  "layers, fixed": updating((library) => layers(library, 100, 12, 0)),
  "layers, half dynamic": updating((library) => layers(library, 100, 12, 50)),
  "objects as values": from(({ computed, read }, source) =>
    range(50, (at) => {
      const point = computed(() => ({ x: read(source), y: at }));
      return computed(() => read(point).x + read(point).y);
    }),
  ),
  "creation and disposal": (library) => (round) => {
    const { signal, computed, effect, read, stop } = library;
    let sum = 0;
    const running = range(100, (at) => {
      const source = signal(round + at);
      const double = computed(() => read(source) * 2);
      return effect(() => void (sum += read(double)));
    });
    for (const one of running) stop(one);
    return sum;
  },
  "unwatched sheet of 10,000": updating(sheet, pollAll),
};
