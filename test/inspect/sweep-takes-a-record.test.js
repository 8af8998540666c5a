import { expect, test } from "vitest";
import { computed, debounce, resource, signal, sweep } from "../../src/index.js";
import { catchWarnings } from "../support/warnings.js";

test("each output is a column, after the input", () => {
  const loan = signal({ rate: 1, amount: 10 });
  const outputs = { interest: loan.amount.mul(loan.rate), isHigh: () => loan.rate.gt(2), loan };
  const rows = sweep(loan.rate, [2, 3], outputs);
  expect(rows).toEqual([
    { input: 2, interest: 20, isHigh: false, loan: { rate: 2, amount: 10 } },
    { input: 3, interest: 30, isHigh: true, loan: { rate: 3, amount: 10 } },
  ]);
  expect(Object.keys(rows[0])).toEqual(["input", "interest", "isHigh", "loan"]);
  expect(loan.value).toEqual({ rate: 1, amount: 10 });
});

test("inside a computed, the table follows every column", () => {
  const [x, a, b] = [signal(0), signal(1), signal(1)];
  const table = computed(() => sweep(x, [5], { sum: x.add(a), product: x.mul(b) }));
  expect(table.value).toEqual([{ input: 5, sum: 6, product: 5 }]);
  b.value = 2;
  expect(table.value).toEqual([{ input: 5, sum: 6, product: 10 }]);
});

test("a bad column is named", () => {
  const x = signal(0);
  expect(() => sweep(x, [1], { x, n: 1 })).toThrow('output "n" must be a handle or a function');
  expect(() => sweep(x, [1], { input: x })).toThrow('an output named "input"');
});

test("an output that would follow the input only later is warned of", async () => {
  const warnings = catchWarnings();
  const [rate, other] = [signal(1), signal(1)];
  const loaded = resource({ params: rate, loader: async ({ params }) => params });
  const paced = debounce(rate, 10);
  await loaded.ready();
  const outputs = [loaded.data, paced];
  outputs.forEach((output) => sweep(other, [2, 3], output.add(other)));
  expect(warnings).toEqual([]);
  outputs.forEach((output) => sweep(rate, [2, 3], output));
  expect(warnings).toEqual(Array(2).fill(expect.stringContaining("sweep does not wait")));
  [loaded, paced].forEach((it) => it.dispose());
});
