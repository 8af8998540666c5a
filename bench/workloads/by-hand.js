// Fluent chains beside what a user would write instead. Each workload has `ours`, and `theirs` for
// the library that it is compared `against`. Both return the function to time.

import { readFileSync } from "node:fs";
import { range, updating } from "./common.js";
import { chainOf } from "./fluent.js";
import { rowsOf, writingOneOf } from "./objects.js";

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

export const byHand = {
  "4 numeric operators": expression(
    (price, quantity) => price.mul(quantity).sub(5).mul(1.2).add(3),
    (price, quantity) => () => (price() * quantity() - 5) * 1.2 + 3,
  ),
  "5 with a `where`": expression(
    (price, quantity) => price.mul(quantity).gt(100).where(price.mul(0.9), price).add(5),
    (price, quantity) => () => (price() * quantity() > 100 ? price() * 0.9 : price()) + 5,
  ),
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
  "building that chain and reading it, against three computeds": {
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
  },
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
  "three operators on a Decimal": {
    against: "alien",
    ours: decimals((rate) => (_, price) => price.mul(rate).add(5).sub("0.05")),
    theirs: decimals(
      (rate) =>
        ({ computed }, price) =>
          computed(() => price().mul(rate).add(5).sub("0.05")),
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
  "the same, reading `settings.least.value` for each row": filtering((rows, settings) =>
    rows.filter((row) => row.delay > settings.least.value),
  ),
};
