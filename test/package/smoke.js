// Runs as it is in Node, Deno, Bun and a browser, and prints what it finds as one line of JSON.
// It dwells on what differs between engines: proxies, private fields, symbols and class source.

import * as signified from "signified-ts";

const { batch, computed, createHistory, effect, reactive, runGuarded, signal, text } = signified;
const found = {};

const [a, b] = [signal(3), signal(4)];
const c = a.pow(2).add(b.pow(2)).pow(0.5);
found.effect = [];
const logger = effect(() => void found.effect.push(c.value));
batch(() => [a.set(5), b.set(12)]);
logger[Symbol.dispose ?? Symbol.for("Symbol.dispose")]();
a.set(9);
found.operators = c.value;

const person = signal({ name: " Ada ", tags: new Set() });
const greeting = text`Hello, ${person.name.trim().toUpperCase()} (${person.tags.size})`;
found.forwarding = [greeting.value];
person.name = "Grace";
person.tags.add("admiral");
found.forwarding.push(greeting.value);

class Account {
  #balance = 0;
  get balance() {
    return this.#balance;
  }
  deposit(amount) {
    this.#balance += amount;
  }
}
const account = signal(new Account());
const doubled = account.balance.mul(2);
found.hiddenState = [doubled.value];
account.deposit(5);
found.hiddenState.push(doubled.value);
found.builtIn = signal(new URL("https://example.com/a")).pathname.value;

const list = reactive([3, 1]);
const first = computed(() => list[0]);
const undoable = createHistory([list]);
list.sort();
found.history = [first.value];
undoable.undo();
found.history.push(first.value);

let chain = a;
for (let step = 0; step < 50_000; step++) chain = chain.add(1);
found.deepChain = chain.value;

found.error = runGuarded(() => signal("5").add(1).value).error.name;
found.awaited = (await person.name) === person.name;
for await (const value of b) {
  found.iterated = value;
  break;
}

console.log(JSON.stringify(found));
