// A mortgage calculator. Each figure is an expression, and follows the inputs that it is made from.

import { batch, cond, effect, signal, text } from "signified-ts";

const price = signal(300_000);
const savings = signal(50_000);
const yearlyRate = signal(0.05);
const years = signal(25);
const incomes = signal([4_200, 3_800, 4_600, 3_400]);

// Keep 10,000 back, and put down no more than a fifth of the price.
const deposit = savings.sub(10_000).clamp(0, price.mul(0.2));
const rate = yearlyRate.div(12);
const growth = rate.add(1).pow(years.mul(12));
const payment = price.sub(deposit).mul(rate).mul(growth).div(growth.sub(1));

// The bank counts on the mean monthly income, less its standard deviation.
const deviation = incomes.sub(incomes.mean()).pow(2).sum().div(incomes.length).sqrt();
const income = incomes.mean().orElse(0).sub(deviation);
const left = income.sub(payment);
const ratio = payment.div(income);
const verdict = cond([left.lt(0), "impossible"], [ratio.gt(0.43), "refused"], "fine");

const summary = text`${deposit} down, ${payment.toFixed(2)} a month of ${income.round()}: ${verdict}`;
effect(() => console.log(summary.value));

yearlyRate.value = 0.07;
batch(() => {
  savings.value = 90_000;
  years.value = 35;
});
incomes.push(0);
price.value = 500_000;
