import { Decimal } from "decimal.js";
import { Matrix } from "ml-matrix";
import { expectTypeOf as type } from "vitest";
import {
  type Result,
  type Signal,
  computed,
  defineOperators,
  signal,
  text,
} from "../../src/index.js";

const n = signal(3);
const s = signal("a");
const big = signal(1n);
const maybe = signal<number | null>(null);

type(n.pow(2).add(n.pow(2)).pow(0.5).value).toEqualTypeOf<number>();
type(n.mul(n).gt(100).where("bulk", "retail").value).toExtend<string>();
type(n.gt(1).where(n, s).value).toEqualTypeOf<number | string>();
type(s.add("b").mul(2).value).toEqualTypeOf<string>();
type(big.add(2n).neg().value).toEqualTypeOf<bigint>();
type(n.divmod(2).value).toEqualTypeOf<[number, number]>();
type(n.round(2).rsub(15).shl(1).value).toEqualTypeOf<number>();
type(maybe.orElse(0).add(1).value).toEqualTypeOf<number>();
type(maybe.or("none").value).toEqualTypeOf<number | string>();
type(signal(true).and(n).value).toEqualTypeOf<false | number>();
type(signal(new Date()).lt(new Date()).value).toEqualTypeOf<boolean>();
type(text`${n}`.toUpperCase().value).toEqualTypeOf<string>();

const vector = signal([1, 2]);
const matrix = signal([[1, 2]]);
type(vector.add(vector).mul(2).value).toEqualTypeOf<number[]>();
type(n.mul(matrix).value).toEqualTypeOf<number[][]>();
type(vector.matmul(vector).value).toEqualTypeOf<number>();
type(matrix.matmul(vector).value).toEqualTypeOf<number[]>();
type(matrix.matmul(matrix).value).toEqualTypeOf<number[][]>();
type(signal(new Float64Array(2)).div(2).value).toEqualTypeOf<Float64Array<ArrayBuffer>>();

const price = signal(new Decimal(1));
type(price.add("0.2").mul(n).rsub(1).value).toEqualTypeOf<Decimal>();
type(n.mul(price).toFixed(2).value).toEqualTypeOf<string>();
type(price.le(2).value).toEqualTypeOf<boolean>();
defineOperators(Matrix, { matmul: (a, b: Matrix) => a.mmul(b) });
type(signal(Matrix.eye(2)).matmul(Matrix.eye(2)).value).toEqualTypeOf<Matrix>();

type(n.pipe((v) => [v]).value).toEqualTypeOf<number[]>();
type(n.pipe(Math.max, n, 4).value).toEqualTypeOf<number>();
type(n.pipe((v, label: string) => label + v, s).value).toEqualTypeOf<string>();
type(n.pipe((v, label) => label.length + v, s).value).toEqualTypeOf<number>();
type(n.rx.add(1).value).toEqualTypeOf<number>();
type(vector.rx.len().value).toEqualTypeOf<number>();
type(signal((a: number) => `${a}`).rx.call(n).value).toEqualTypeOf<string>();
type(n.rx.catch("failed").value).toEqualTypeOf<number | string>();
type(n.rx.catch((error) => String(error)).value).toEqualTypeOf<number | string>();
type(n.rx.result().value).toEqualTypeOf<Result<number>>();

export function doubled<T extends number>(value: Signal<T>): number {
  return value.mul(2).value;
}

// @ts-expect-error a string is no number
n.add("x");
// @ts-expect-error nor is a handle on one
n.add(s);
// @ts-expect-error a number is no string
s.add(1);
// @ts-expect-error strings do not subtract
s.sub("a");
// @ts-expect-error numbers and bigints do not mix
big.add(1);
// @ts-expect-error null has no arithmetic
maybe.mul(2);
// @ts-expect-error booleans have none
n.gt(1).add(1);
// @ts-expect-error nor do arrays of strings
signal(["a"]).add(1);
// @ts-expect-error the operand is missing
n.add();
// @ts-expect-error a number has no length
n.rx.len();
// @ts-expect-error the argument does not fit the function
n.pipe((v, label: string) => label + v, 1);
// @ts-expect-error logic cannot be defined
defineOperators(Matrix, { and: () => 1 });
// @ts-expect-error an operator's result is read-only
n.add(1).value = 2;
// @ts-expect-error so is a computed
computed(() => 1).value = 2;
type(vector.mul(price).value).toEqualTypeOf<Decimal[]>();
