import { reject } from "../graph/values.js";
import { plain } from "../operators/equality.js";
import { deriveCall } from "../forwarding/derived.js";
import type { Computed } from "../api/handles.js";
import { symbolBuilder } from "./builders.js";
import { Source } from "./source.js";
import { type TemplateTree as Tree, parseTemplate } from "./template-parser.js";

/** One instruction of a formula in postfix form. It takes `count` operands and gives one. */
interface Instruction {
  readonly count: number;
  run(operands: unknown[], values: unknown[]): unknown;
}

const programs = new WeakMap<TemplateStringsArray, Instruction[]>();

/** The instruction for the top of `tree`, and the trees of its operands. */
function split(tree: Tree): [Instruction["run"], Tree[]] {
  switch (tree.type) {
    case "Literal":
      return [() => tree.value, []];
    case "Slot":
      return [(_, values) => values[tree.slot], []];
    case "UnaryExpression": {
      const { operator, argument } = tree;
      const number = argument.type === "Literal" ? argument.value : undefined;
      // A negative number is a constant, as it is in `x.mul(-2)`.
      if (operator === "-" && typeof number === "number") return [() => -number, []];
      return [symbolBuilder(operator, 1), [argument]];
    }
    case "BinaryExpression":
      return [symbolBuilder(tree.operator, 2), [tree.left, tree.right]];
    case "Conditional":
      return [symbolBuilder("?:", 3), tree.operands];
    case "Call":
      return [tree.build, tree.operands];
  }
}

/** A long sum is a deep tree, so this uses no recursion. */
function compile(root: Tree): Instruction[] {
  const program: Instruction[] = [];
  const open = [root];
  for (let tree = open.pop(); tree !== undefined; tree = open.pop()) {
    const [run, operands] = split(tree);
    program.push({ run, count: operands.length });
    operands.forEach((operand) => open.push(operand));
  }
  return program.reverse();
}

function programFor(strings: TemplateStringsArray): Instruction[] {
  let program = programs.get(strings);
  if (program === undefined) {
    // A part with a malformed escape has no text. Its raw form leads to an error at the backslash.
    program = compile(
      parseTemplate(new Source(strings.map((part, at) => part ?? strings.raw[at]))),
    );
    // The language freezes a real template. Any other array may hold new text next time.
    if (Object.isFrozen(strings)) programs.set(strings, program);
  }
  return program;
}

/**
 * A template tag for infix expressions, with JavaScript's precedence. It has arithmetic,
 * comparison, logic, bits, `?:`, `@` for `matmul`, and the functions and constants of `Math`.
 * A template is parsed once, however often it runs, and may be of any length.
 * Interpolated values are only ever operands. The result is typed as a number, unless `T` is given.
 *
 * @example
 * const a = signal(3);
 * const b = signal(4);
 * formula`(${a} ** 2 + ${b} ** 2) ** 0.5`.value; // 5
 * formula<boolean>`${a} < ${b}`.value; // true
 */
export function formula<T = number>(
  strings: TemplateStringsArray,
  ...values: unknown[]
): Computed<T>;
export function formula(strings: TemplateStringsArray, ...values: unknown[]): unknown {
  if (!Array.isArray(strings) || strings.length !== values.length + 1) {
    reject("formula's first argument", "a template, as in formula`…`", strings);
  }
  const stack: unknown[] = [];
  const program = programFor(strings);
  for (const { run, count } of program) stack.push(run(stack.splice(stack.length - count), values));
  const [result] = stack;
  // A lone operand still gives a handle of its own, which cannot be written.
  if (program.length > 1) return result;
  return deriveCall(undefined, "formula", [result], () => plain(result));
}
