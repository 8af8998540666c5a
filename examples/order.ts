// An order with lines, discounts and tax. The classes know nothing of signals: wrapping one order
// makes its methods live queries or commands, by what they do.

import { Decimal } from "decimal.js";
import { effect, signal, text } from "signified-ts";

class Line {
  name: string;
  price: Decimal;
  quantity: number;

  constructor(name: string, price: string, quantity: number) {
    this.name = name;
    this.price = new Decimal(price);
    this.quantity = quantity;
  }

  get amount() {
    return this.price.mul(this.quantity);
  }
}

class Order {
  lines: Line[] = [];
  /** The share that each code takes off. */
  discounts = new Map<string, string>();
  taxRate = new Decimal("0.0825");

  addLine(line: Line) {
    this.lines.push(line);
  }

  removeLine(line: Line) {
    this.lines = this.lines.filter((other) => other !== line);
  }

  subtotal() {
    return this.lines.reduce((sum, line) => sum.add(line.amount), new Decimal(0));
  }

  /** Each discount applies to what the ones before it left. */
  discountRate() {
    let left = new Decimal(1);
    for (const share of this.discounts.values()) left = left.mul(Decimal.sub(1, share));
    return Decimal.sub(1, left);
  }
}

const order = signal(new Order());
const subtotal = order.subtotal();
const discount = subtotal.mul(order.discountRate()).toDecimalPlaces(2);
const tax = subtotal.sub(discount).mul(order.taxRate).toDecimalPlaces(2);
const total = subtotal.sub(discount).add(tax);

const [a, b, c, d] = [subtotal, discount, tax, total].map((amount) => amount.toFixed(2));
const summary = text`${order.lines.length} lines: ${a} - ${b} discount + ${c} tax = ${d}`;
effect(() => console.log(summary.value));

const pens = new Line("Pens", "0.10", 3);
order.addLine(new Line("Notebook", "19.99", 2));
order.addLine(pens);
order.lines[0].quantity.value = 5;
order.discounts.set("WELCOME", "0.1");
order.taxRate.value = new Decimal("0.2");
order.removeLine(pens);
