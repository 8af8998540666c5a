// Fluent chains beside what a user would write instead. Each workload has `ours`, and `theirs` for
// the library that it is compared `against`. Both return the function to time.

import { readFileSync } from "node:fs";
import { range, updating } from "./common.js";
import { chainOf } from "./fluent.js";
import { rowsOf, writingOneOf } from "./objects.js";

/** Chains of other shapes and operands, so that the engine is not tuned to the one that is timed. */
async function crowd(library) {
  const { Big } = await import("big.js");
  const { signal, computed, effect, read, write } = library;
  const [n, text, big] = [signal(1), signal("a"), signal(new Big(1))];
  const ends = n.add
    ? [
        n.mul(1.5).max(3).sqrt(),
        n.mod(2).eq(0).where("even", text),
        n.gt(3).and(n.lt(9)),
        text.toUpperCase().add("!"),
        big.mul(2).add(1),
        big.sub(n).toFixed(1),
      ]
    : [
        () => Math.sqrt(Math.max(read(n) * 1.5, 3)),
        () => (read(n) % 2 ? read(text) : "even"),
        () => read(n) > 3 && read(n) < 9,
        () => `${read(text).toUpperCase()}!`,
        () => read(big).mul(2).add(1),
        () => read(big).sub(read(n)).toFixed(1),
      ].map((fn) => computed(fn));
  for (const end of ends) effect(() => void read(end));
  for (let at = 0; at < 5000; at++)
    [write(n, at / 2), write(text, `t${at}`), write(big, new Big(at))];
}

/** The same workload, in a process that has run other chains before it. */
function crowded({ against, ours, theirs }) {
  const after = (workload) => async (library) => (await crowd(library), workload(library));
  return { against, ours: after(ours), theirs: after(theirs) };
}

/** One watched expression of two signals: as a chain, and as one computed. */
function expression(chain, byHand, [first, second] = [3, 4]) {
  const workload = (build) =>
    updating((library) => {
      const [a, b] = [library.signal(first), library.signal(second)];
      return { sources: [a, b], ends: [build(library, a, b)] };
    });
  return {
    against: "alien",
    ours: workload((_, a, b) => chain(a, b)),
    theirs: workload(({ computed }, a, b) => computed(byHand(a, b))),
  };
}

/** A watched value that follows one signal, which takes `inputs` in turn. `weigh` gives a number. */
function following(inputs, build, weigh) {
  return (library) => {
    const { signal, effect, read, write } = library;
    const source = signal(inputs.at(-1));
    const end = build(library, source);
    let last;
    effect(() => void (last = read(end)));
    let turn = 0;
    return () => (write(source, inputs[turn++ % inputs.length]), weigh(last));
  };
}

const TITLES = range(16, (at) => `  The Quick Brown Fox ${"!".repeat(at)} `);
const lengthOf = (value) => value.length;
const slug = (title) => title.trim().toLowerCase().replace(" ", "-");

const decimals = (build) => async (library) => {
  const { Decimal } = await import("decimal.js");
  const inputs = range(16, (at) => new Decimal(at).add("0.95"));
  return following(inputs, build(new Decimal("1.2")), (total) => total.d[0])(library);
};

class Cart {
  count = 0;
  items = range(1000, (at) => ({ price: at, quantity: 1 }));
  total() {
    return this.items.reduce((sum, item) => sum + item.price * item.quantity, 0);
  }
  restock(amount) {
    this.count += amount;
  }
}

const cartTotal = (wrap) => (library) => {
  const [total, setQuantity] = wrap(library);
  let last;
  library.effect(() => void (last = total.value));
  let writes = 1;
  return (round) => (setQuantity(1 + (round % 999), ++writes), last);
};

const restocking = (wrap, count) => (library) => {
  const cart = library[wrap](new Cart());
  let last;
  library.effect(() => void (last = count(cart)));
  return () => (cart.restock(1), last);
};

const FACTORS = range(8, (at) => at + 0.5);

const scaled = (type, loop) => {
  const samples = () => type.from({ length: 500_000 }, (_, at) => Math.sin(at));
  const workload = (build) => (library) => {
    const x = samples();
    return following(
      FACTORS,
      (_, k) => build(library, x, k),
      (result) => result[777],
    )(library);
  };
  return {
    against: "alien",
    ours: workload(({ signal }, x, k) => signal(x).mul(k).add(2).div(3)),
    theirs: workload(({ computed }, x, k) => computed(() => loop(x, k()))),
  };
};

const matrices = () =>
  range(3, (seed) => range(150, (row) => range(150, (at) => Math.sin(seed + row * at))));

function flights() {
  const path = new URL("../data/flights-200k.json", import.meta.resolve("vega-datasets"));
  return JSON.parse(readFileSync(path, "utf8"));
}

/** `build` gives a handle on the late flights. An effect gets them raw, as a table or a plot does. */
const filtering = (build) => ({
  against: "alien",
  ours: (library) => {
    const settings = library.signal({ least: 0 });
    const late = build(library.signal(flights()), settings);
    let count;
    library.effect(() => void (count = late.value.length));
    return (round) => ((settings.least.value = 1 + (round % 7)), count);
  },
  theirs: () => {
    const [rows, settings] = [flights(), { least: 0 }];
    return (round) => {
      settings.least = 1 + (round % 7);
      return rows.filter((row) => row.delay > settings.least).length;
    };
  },
});

/** 4,096 signals, summed in pairs. */
function sumTree({ signal, sum }) {
  const sources = range(4096, (at) => signal(at));
  let level = sources;
  while (level.length > 1) {
    const below = level;
    level = range(below.length / 2, (at) => sum(below[2 * at], below[2 * at + 1]));
  }
  return { sources, ends: level };
}

const discounted = expression(
  (price, quantity) => price.mul(quantity).gt(100).where(price.mul(0.9), price).add(5),
  (price, quantity) => () => (price() * quantity() > 100 ? price() * 0.9 : price()) + 5,
);

const buildingSlug = {
  against: "alien",
  ours:
    ({ signal }) =>
    (round) =>
      signal(TITLES[round % 16])
        .trim()
        .toLowerCase()
        .replace(" ", "-").value.length,
  theirs:
    ({ signal, computed }) =>
    (round) => {
      const title = signal(TITLES[round % 16]);
      const trimmed = computed(() => title().trim());
      const lower = computed(() => trimmed().toLowerCase());
      return computed(() => lower().replace(" ", "-"))().length;
    },
};

const decimalChain = {
  against: "alien",
  ours: decimals((rate) => (_, price) => price.mul(rate).add(5).sub("0.05")),
  theirs: decimals(
    (rate) =>
      ({ computed }, price) =>
        computed(() => price().mul(rate).add(5).sub("0.05")),
  ),
};

const bigs = (build) => async (library) => {
  const { Big } = await import("big.js");
  const rate = library.signal(new Big("1.2"));
  return following(
    range(16, (at) => new Big(at).add("0.95")),
    build(rate),
    (total) => total.c[0],
  )(library);
};

/** One field of one object is written, and an effect reads it. */
const writingField = (wrap, get, set) => (library) => {
  const user = library[wrap]({ name: "Ada", address: { floor: 0 } });
  let [last, writes] = [0, 0];
  library.effect(() => void (last = get(user)));
  return () => (set(user, ++writes), last);
};

/** A field is read from each of 100 objects. */
const readingFields = (prepare, get) => (library) => {
  const all = range(100, (floor) => prepare(library, { name: "Ada", floor, age: floor }));
  return () => all.reduce((total, one) => total + get(one), 0);
};

export const byHand = {
  "4 numeric operators": expression(
    (price, quantity) => price.mul(quantity).sub(5).mul(1.2).add(3),
    (price, quantity) => () => (price() * quantity() - 5) * 1.2 + 3,
  ),
  "5 with a `where`": discounted,
  "5 with a `where`, among other chains": crowded(discounted),
  "48 numeric operators": {
    against: "alien",
    ours: updating(chainOf(48)),
    theirs: updating(({ signal, computed }) => {
      const source = signal(0);
      const end = computed(() => {
        let x = source();
        for (let at = 0; at < 12; at++) x = ((x + 7) * 3 - 2) % 1_000_003;
        return x;
      });
      return { sources: [source], ends: [end] };
    }),
  },
  "one leaf of a tree of 4,096, against a computed for each node": {
    against: "alien",
    ours: updating(sumTree),
    theirs: updating(sumTree),
  },
  "updating `s.trim().toLowerCase().replace(a, b)`": {
    against: "alien",
    ours: following(TITLES, (_, title) => title.trim().toLowerCase().replace(" ", "-"), lengthOf),
    theirs: following(TITLES, ({ computed }, title) => computed(() => slug(title())), lengthOf),
  },
  "building that chain and reading it, against three computeds": buildingSlug,
  "building that chain, among other chains": crowded(buildingSlug),
  "building `o.price.mul(o.qty).add(1)` on a new object": {
    against: "vue",
    ours:
      ({ signal }) =>
      (round) => {
        const order = signal({ price: round, qty: 3 });
        return order.price.mul(order.qty).add(1).value;
      },
    theirs:
      ({ reactive, computed }) =>
      (round) => {
        const order = reactive({ price: round, qty: 3 });
        return computed(() => order.price * order.qty + 1).value;
      },
  },
  "three operators on a Decimal": decimalChain,
  "three operators on a Decimal, among other chains": crowded(decimalChain),
  "three operators on a Big, with a handle as an operand": {
    against: "alien",
    ours: bigs((rate) => (_, price) => price.add(5).mul(rate).sub(price)),
    theirs: bigs(
      (rate) =>
        ({ computed }, price) =>
          computed(() => price().add(5).mul(rate()).sub(price())),
    ),
  },
  "`user.address.floor.value = v`, watched": {
    against: "vue",
    ours: writingField(
      "signal",
      (user) => user.address.floor.value,
      (user, n) => (user.address.floor.value = n),
    ),
    theirs: writingField(
      "reactive",
      (user) => user.address.floor,
      (user, n) => (user.address.floor = n),
    ),
  },
  "100 reads of a member's `.value`": {
    against: "vue",
    ours: readingFields(
      ({ signal }, raw) => signal(raw).age,
      (age) => age.value,
    ),
    theirs: readingFields(
      ({ reactive }, raw) => reactive(raw),
      (user) => user.age,
    ),
  },
  "`rows[i].quantity.value = v`, one of 10,000 watched": {
    against: "vue",
    ours: ({ signal, effect }) => {
      const rows = signal(rowsOf(10_000));
      let [total, writes] = [0, 0];
      for (let at = 0; at < 10_000; at++) effect(() => void (total += rows[at].quantity.value));
      return (round) => {
        total = 0;
        rows[(round * 7919) % 10_000].quantity.value = ++writes;
        return total;
      };
    },
    theirs: writingOneOf(10_000),
  },
  "a live `cart.total()` over 1,000 items": {
    against: "vue",
    ours: cartTotal(({ signal }) => {
      const cart = signal(new Cart());
      return [cart.total(), (at, quantity) => (cart.items[at].quantity.value = quantity)];
    }),
    theirs: cartTotal(({ reactive, computed }) => {
      const cart = reactive(new Cart());
      return [computed(() => cart.total()), (at, quantity) => (cart.items[at].quantity = quantity)];
    }),
  },
  "a user's command": {
    against: "vue",
    ours: restocking("signal", (cart) => cart.count.value),
    theirs: restocking("reactive", (cart) => cart.count),
  },
  "`x.mul(k).add(2).div(3)` on a Float64Array of 500,000": scaled(Float64Array, (x, k) => {
    const result = new Float64Array(x.length);
    for (let at = 0; at < x.length; at++) result[at] = (x[at] * k + 2) / 3;
    return result;
  }),
  "the same on a plain array": scaled(Array, (x, k) => {
    const result = new Array(x.length);
    for (let at = 0; at < x.length; at++) result[at] = (x[at] * k + 2) / 3;
    return result;
  }),
  "`matmul`, 150 by 150, against ml-matrix": {
    against: "alien",
    ours: (library) => {
      const [right, ...lefts] = matrices();
      return following(
        lefts,
        (_, left) => left.matmul(right),
        (product) => product[7][9],
      )(library);
    },
    theirs: async () => {
      const { Matrix } = await import("ml-matrix");
      const [right, ...lefts] = matrices().map((rows) => new Matrix(rows));
      let turn = 0;
      return () => lefts[turn++ % 2].mmul(right).get(7, 9);
    },
  },
  "filtering flights-200k by another object's field, against the plain filter": filtering(
    (rows, settings) =>
      rows.pipe((all, least) => all.filter((row) => row.delay > least), settings.least),
  ),
  "the same, reading a member handle for each row": filtering((rows, { least }) =>
    rows.filter((row) => row.delay > least.value),
  ),
  "the same, reading `settings.least.value` for each row": filtering((rows, settings) =>
    rows.filter((row) => row.delay > settings.least.value),
  ),
};
