import { describe, expect, test } from "vitest";
import { computed, effect, isReactive, markRaw, reactive, signal } from "../../src/index.js";
import { holdsProxy } from "../support/data.js";
import { record } from "../support/watching.js";

class Private {
  #balance = 0;
  get balance() {
    return this.#balance;
  }
  set balance(amount) {
    this.#balance = amount;
  }
  deposit(amount) {
    return (this.#balance += amount);
  }
  describe() {
    return `has ${this.#balance}`;
  }
}
class Inherited extends Private {}
class Arrow {
  balance = 0;
  deposit = (amount) => (this.balance += amount);
  describe = () => `has ${this.balance}`;
}
class Bound {
  balance = 0;
  constructor() {
    this.deposit = this.deposit.bind(this);
    this.describe = this.describe.bind(this);
  }
  deposit(amount) {
    return (this.balance += amount);
  }
  describe() {
    return `has ${this.balance}`;
  }
}
const secrets = new WeakMap();
class WeakMapped {
  get balance() {
    return secrets.get(this) ?? 0;
  }
  set balance(amount) {
    secrets.set(this, amount);
  }
  deposit(amount) {
    return (this.balance += amount);
  }
  describe() {
    return `has ${this.balance}`;
  }
}
const secretOf = (self) => secrets.get(self) ?? 0;
const keepSecret = (self, amount) => secrets.set(self, amount);
class Undetectable {
  get balance() {
    return secretOf(this);
  }
  set balance(amount) {
    keepSecret(this, amount);
  }
  deposit(amount) {
    return (this.balance += amount);
  }
  describe() {
    return `has ${this.balance}`;
  }
}

describe.each([
  ["#private fields", () => new Private()],
  ["inherited #private fields", () => new Inherited()],
  ["arrow-function fields", () => new Arrow()],
  ["bound methods", () => new Bound()],
  ["state in a WeakMap", () => new WeakMapped()],
  ["markRaw", () => markRaw(new Undetectable())],
])("hidden state: %s", (_, make) => {
  test("a method runs once, and getters, setters and pipes follow", () => {
    const bank = signal({ account: make() });
    const seen = [bank.account.balance, bank.pipe(({ account }) => account.balance)].map(record);
    const result = bank.account.deposit(5);
    expect([result.value, result.value]).toEqual([5, 5]);
    bank.account.balance = 7;
    expect(seen).toEqual([
      [0, 5, 7],
      [0, 5, 7],
    ]);
  });

  test("an old result throws, and is not run again", () => {
    const account = signal(make());
    const result = account.deposit(5);
    account.deposit(1);
    expect(() => result.value).toThrow(/deposit\(\).*pipe\(\).*mutate\(\)/);
    expect(account.balance.value).toBe(6);
  });

  test("a call from an effect does not loop", () => {
    const [account, amount] = [signal(make()), signal(5)];
    const seen = record(account.balance);
    effect(() => void (account.value, account.balance.value, account.deposit(amount.value)));
    amount.value = 1;
    expect(seen).toEqual([0, 5, 6]);
  });

  test("effects that each call it and read the result stay current, and settle", () => {
    const account = signal(make());
    const twice = () => [account.describe().value, account.describe().value].join();
    const viaComputed = computed(() => account.describe().value);
    const seen = [
      twice,
      twice,
      viaComputed,
      () => computed(() => account.value).describe().value,
    ].map(record);
    account.deposit(5);
    expect(seen.map((values) => values.at(-1))).toEqual([
      "has 5,has 5",
      "has 5,has 5",
      "has 5",
      "has 5",
    ]);
  });

  test("a read-only view refuses the call", () => {
    const account = signal(make());
    expect(() => account.asReadonly().deposit(5)).toThrow(/read-only/);
    expect(account.asReadonly().balance.value).toBe(0);
  });
});

describe.each([Private, Arrow, Bound])("hidden state behind a view: %o", (Account) => {
  test("its methods notify, and reading through one is live", () => {
    const view = reactive({ account: new Account() });
    const seen = [() => view.account.balance, () => view.account.describe()].map(record);
    view.account.deposit(5);
    expect(seen.map((values) => values.at(-1))).toEqual([5, "has 5"]);
  });

  test("a method that calls into it is not repeated", () => {
    const bank = signal({
      account: new Account(),
      bonus: 1,
      pay() {
        return this.account.deposit(this.bonus);
      },
    });
    const seen = record(bank.account.balance);
    const paid = bank.pay();
    expect(paid.value).toBe(1);
    bank.bonus = 2;
    expect(() => paid.value).toThrow(/out of date/);
    expect(seen).toEqual([0, 1]);
  });
});

test("markRaw keeps an object out of views", () => {
  const chart = markRaw({ n: 1 });
  expect(reactive({ chart }).chart).toBe(chart);
  expect(isReactive(reactive(chart))).toBe(false);
});

test("getters and setters of ordinary classes are tracked per field, through inheritance", () => {
  class Shape {
    width = 2;
    label = "";
    get area() {
      return this.width * this.height;
    }
    get parts() {
      return [this.inner];
    }
    scale(by) {
      this.width *= by;
    }
  }
  class Square extends Shape {
    inner = {};
    get height() {
      return this.width;
    }
    set side(length) {
      this.width = this.last = length;
    }
    scale(by) {
      super.scale(by);
    }
  }
  const square = signal(new Square());
  const seen = record(() => [square.area.value, square.last.value]);
  square.side = 3;
  square.label = "x";
  square.scale(2);
  expect(seen).toEqual([
    [4, undefined],
    [9, 3],
    [36, 3],
  ]);
  expect(holdsProxy(square.parts.value)).toBe(false);
});

test("a colour in a class's source does not make it hidden", () => {
  class Theme {
    dark = false;
    colour() {
      return this.dark ? "#000" : "#fff";
    }
  }
  const theme = signal(new Theme());
  const seen = record(theme.colour());
  theme.dark = true;
  expect(seen).toEqual(["#fff", "#000"]);
});

test("subclasses of built-ins keep their methods and overrides", () => {
  class Tally extends Map {
    bump(key) {
      super.set(key, (super.get(key) ?? 0) + 1);
    }
  }
  class Stack extends Array {
    top() {
      return this[this.length - 1];
    }
  }
  const [tally, stack] = [signal(new Tally()), signal(new Stack())];
  const seen = [tally.get("a"), stack.top()].map(record);
  tally.bump("a");
  tally.set("a", 5);
  stack.push(1);
  expect(seen).toEqual([
    [undefined, 1, 5],
    [undefined, 1],
  ]);
});

test("frozen objects can be read, and what is inside them written", () => {
  const raw = Object.freeze({
    inner: { n: 1 },
    list: Object.freeze([{ n: 1 }]),
    sum() {
      return this.inner.n + this.list[0].n;
    },
  });
  const [s, view] = [signal(raw), reactive(raw)];
  const seen = record(s.sum());
  view.inner.n = 2;
  s.list[0].n = 3;
  expect(seen).toEqual([2, 3, 5]);
  expect([Object.keys(view.list), { ...view }.inner.n]).toEqual([["0"], 2]);
});

test("cyclic objects", () => {
  const raw = { n: 1, children: [] };
  raw.children.push({ parent: raw });
  const s = signal(raw);
  const seen = [s.children[0].parent.children[0].parent.n, s.pipe((value) => value.n)].map(record);
  s.children[0].parent.n = 2;
  s.mutate((value) => value.n++);
  s.children.push({ parent: raw });
  expect(seen).toEqual([
    [1, 2, 3],
    [1, 2, 3],
  ]);
  expect(reactive(raw).children[1].parent).toBe(reactive(raw));
});

test.each([
  ["a handle", signal],
  ["a view", reactive],
])("URL through %s", (_, wrap) => {
  const raw = new URL("https://example.com/a?x=1");
  const url = signal(raw);
  const [hrefs, xs] = [record(url.href), record(url.searchParams.get("x"))];
  const writer = wrap(raw);
  writer.pathname = "/b";
  writer.searchParams.append("y", "2");
  writer.search = "?x=3";
  expect(hrefs.map((href) => href.slice(19))).toEqual(["/a?x=1", "/b?x=1", "/b?x=1&y=2", "/b?x=3"]);
  expect(xs).toEqual(["1", "3"]);
});

test("built-ins that no method changes have live queries", () => {
  const [pattern, input] = [signal(/a/), signal("a")];
  const seen = [
    pattern.test(input),
    signal(new Intl.NumberFormat("en")).format(input.length.mul(1000)),
  ].map(record);
  input.value = "bb";
  expect(seen).toEqual([
    [true, false],
    ["1,000", "2,000"],
  ]);
});

test("an unknown built-in's method runs once, on the raw object", () => {
  const controller = signal(new AbortController());
  const seen = record(controller.signal.aborted);
  controller.abort();
  expect(seen).toEqual([false, true]);
});

test("on a derived handle, a method with hidden state runs once for each new object", () => {
  const amount = signal(1);
  const account = computed(() => Object.assign(new Private(), { balance: amount.value }));
  const seen = record(account.describe());
  amount.value = 2;
  expect(seen).toEqual(["has 1", "has 2"]);
});

test("a private method hides state only if a method calls it", () => {
  class Built {
    constructor() {
      this.#init();
    }
    #init() {
      this.n = 1;
    }
    twice() {
      return this.n * 2;
    }
  }
  class Helped extends Built {
    #helper() {
      return this.n;
    }
    thrice() {
      return this.#helper() * 3;
    }
  }
  const built = signal(new Built());
  const seen = record(built.twice());
  built.n = 2;
  expect([seen, signal(new Helped()).thrice().value]).toEqual([[2, 4], 3]);
});

test("other people's proxies are ordinary data, whatever they answer", () => {
  const refusing = new Proxy({}, { get: (_, key) => `${key}` });
  const agreeing = new Proxy({}, { get: () => ({}) });
  const s = signal({});
  s.both = { refusing, agreeing };
  s.notify();
  expect([s.value.both.refusing === refusing, s.both.agreeing.value === agreeing]).toEqual([
    true,
    true,
  ]);
});
