// Run by reactive-method.test.js, in Node and in Deno.

import { type HasValue, effect, reactiveMethod, signal, unref } from "signified-ts";

class Cart {
  items = signal([{ price: 20 }, { price: 4 }]);
  taxRate = signal(0.125);

  @reactiveMethod
  decorated(): HasValue<number> {
    return this.sum();
  }

  @reactiveMethod("items", "taxRate")
  named(): HasValue<number> {
    return this.items.peek().reduce((sum, item) => sum + item.price, 0) * (1 + this.taxRate.peek());
  }

  wrapped = reactiveMethod((discount: number) => this.sum() - discount);

  sum(): number {
    return this.items.value.reduce((sum, item) => sum + item.price, 0) * (1 + this.taxRate.value);
  }
}

class PrivateCart extends Cart {
  #fee = 0;

  @reactiveMethod
  override decorated(): HasValue<number> {
    return this.sum() + this.#fee;
  }
}

for (const cart of [new Cart(), new PrivateCart()]) {
  const totals = [
    cart.decorated(),
    cart.named(),
    cart.wrapped(signal(0)),
    signal(cart).decorated(),
  ];
  effect(() => console.log(totals.map(unref).join(" ")));
  cart.taxRate.value = 0.25;
  (cart.items as unknown as object[])[0] = { price: 400 };
}
