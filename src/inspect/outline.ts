// The part of the graph behind a value that `explain` and `toMermaid` show.
//
// Only the root is read. That brings up to date all that it needs, and the rest is taken from the
// caches, so no command runs again and no branch is evaluated that was not taken.

import { untracked } from "../graph/links.js";
import { Failure, type Producer, isOperatorNode } from "../graph/nodes.js";
import { graph } from "../graph/state.js";
import { isHandle, isObject, reject, requireCount } from "../graph/values.js";
import { isSame } from "../graph/write.js";
import { ABSENT, SlotInfo } from "../objects/index.js";
import { infoOf, nodeOf, readValue } from "../variable/node-info.js";
import { runGuarded } from "../variable/result.js";
import { headingOf, operandsOf } from "./expression.js";
import { unfusedSourcesOf } from "./fused.js";
import { outcomeText, valueText } from "./text.js";

/**
 * Whether `node` is the cell of a field that a closure read from a `reactive` object. One without a
 * value stands for a getter, or for a field that is not there.
 */
function isField(node: Producer): boolean {
  return infoOf(node) instanceof SlotInfo && node.value !== undefined && node.value !== ABSENT;
}

function fieldHeading(cell: Producer): string {
  const { key } = infoOf(cell) as SlotInfo;
  return typeof key === "string" && /^[A-Za-z_$][\w$]{0,40}$/.test(key)
    ? `.${key}`
    : `[${valueText(key)}]`;
}

/**
 * How much `explain` and `toMermaid` show. Either limit may be `Infinity`.
 *
 * @example
 * explain(total, { depth: 1 }); // the total and its direct inputs
 */
export interface ExplainOptions {
  /** How many levels of inputs to show. Default: 12. */
  depth?: number | undefined;
  /** How many inputs to show in all, the nearest first. Default: 40. */
  limit?: number | undefined;
}

/** Counting what is left out stops here, so that it stays quick on any graph. */
const MAX_COUNTED = 10_000;

export interface Step {
  /** The name, the expression, or `name = expression`. */
  readonly heading: string;
  /** `= 5`, `throws …` or `fails`. Undefined while no shown step needs this one. */
  outcome: string | undefined;
  beginsError: boolean;
  readonly inputs: { step: Step; isNeeded: boolean }[];
  /** How many more inputs it has. */
  omitted: number;
}

export interface Outline {
  readonly root: Step;
  /** Where the root's error began, if that is too far away to be reached from `root`. */
  readonly distantError: Step | undefined;
  readonly steps: Step[];
  /** Says what was left out, if anything was. */
  readonly note: string | undefined;
}

function isCommand(node: Producer): boolean {
  return infoOf(node)?.isCommand === true;
}

/** The handles that `node` needs at present and, for a closure, the fields that it read. */
function neededBy(node: Producer): Set<Producer> {
  const showsFields = !isOperatorNode(node) && infoOf(node)?.origin === undefined;
  const needed = new Set<Producer>();
  const reached = new Set(isCommand(node) ? [] : unfusedSourcesOf(node));
  for (const source of reached) {
    if (source.handle !== undefined || (showsFields && isField(source))) needed.add(source);
    // Any other node is the library's own, and is looked through.
    else unfusedSourcesOf(source).forEach((next) => reached.add(next));
  }
  return needed;
}

/** The input from which `node` took its error. */
function failedInput(node: Producer): Producer | undefined {
  const { error } = node.value as Failure;
  const hasIt = ({ value }: Producer): boolean =>
    value instanceof Failure && isSame(value.error, error);
  return [...neededBy(node)].find(hasIt);
}

/** On a cycle, this is the node that closes it. */
function startOfError(root: Producer): Producer | undefined {
  if (!(root.value instanceof Failure)) return undefined;
  const path = new Set([root]);
  let last = root;
  for (last of path) path.add(failedInput(last) ?? last);
  return last;
}

class Survey {
  readonly steps = new Map<Producer, Step>();
  /** The nodes whose values are shown, each after one that needs it. */
  readonly shown = new Set<Producer>();
  private readonly errorStart: Producer | undefined;

  constructor(errorStart: Producer | undefined) {
    this.errorStart = errorStart;
  }

  /** Goes breadth first, so that the limits cut off what is farthest away. */
  explore(start: Producer, depth: number, limit: number): Step {
    const levels = new Map([[start, 0]]);
    let room = limit;
    for (const [node, level] of levels) {
      const step = this.showValue(node);
      const needed = neededBy(node);
      const inputs = [...new Set([...(isCommand(node) ? [] : operandsOf(node)), ...needed])];
      for (const input of inputs.slice(0, level < depth ? room : 0)) {
        const isNeeded = needed.has(input);
        step.inputs.push({ step: this.stepFor(input), isNeeded });
        if (isNeeded && !levels.has(input) && !this.shown.has(input)) levels.set(input, level + 1);
      }
      room -= step.inputs.length;
      step.omitted = inputs.length - step.inputs.length;
    }
    return this.stepFor(start);
  }

  private stepFor(node: Producer): Step {
    if (!this.steps.has(node)) {
      const heading = node.handle === undefined ? fieldHeading(node) : headingOf(node);
      this.steps.set(node, {
        heading,
        outcome: undefined,
        beginsError: false,
        inputs: [],
        omitted: 0,
      });
    }
    return this.steps.get(node)!;
  }

  private showValue(node: Producer): Step {
    const step = this.stepFor(node);
    const hasFailed = node.value instanceof Failure;
    this.shown.add(node);
    step.beginsError = node === this.errorStart || (hasFailed && !failedInput(node));
    step.outcome = hasFailed && !step.beginsError ? "fails" : outcomeText(node);
    if (isCommand(node)) step.outcome += " (ran once)";
    return step;
  }

  note(root: Producer): string | undefined {
    if (![...this.steps.values()].some((step) => step.omitted > 0)) return undefined;
    const reached = new Set([root]);
    let count = 0;
    for (const node of reached) {
      if (!this.shown.has(node) && ++count > MAX_COUNTED) break;
      neededBy(node).forEach((input) => reached.add(input));
    }
    let what = count === 1 ? "1 value" : `${count || "some links between the"} values`;
    if (count > MAX_COUNTED) what = `more than ${MAX_COUNTED} values`;
    return `Left out: ${what}. Raise the depth or limit option to see more.`;
  }
}

export function outlineOf(caller: string, handle: unknown, options: ExplainOptions): Outline {
  if (!isHandle(handle)) reject(`${caller}'s argument`, "a handle", handle);
  if (!isObject(options)) reject("The options", "an object", options);
  const { depth = 12, limit = 40 } = options;
  requireCount("The depth option", depth, 0);
  requireCount("The limit option", limit, 0);

  const node = nodeOf(handle);
  const outcome = runGuarded(() => readValue(node));
  // A handle that explains itself while it is being computed has no value yet.
  if (!outcome.ok && !(node.value instanceof Failure)) throw outcome.error;
  const errorStart = startOfError(node);
  const survey = new Survey(errorStart);
  const outline = untracked(() => {
    const root = survey.explore(node, depth, limit);
    const isDistant = errorStart !== undefined && !survey.shown.has(errorStart);
    const distantError = isDistant ? survey.explore(errorStart, 1, limit) : undefined;
    return { root, distantError, steps: [...survey.steps.values()], note: survey.note(node) };
  });
  // The text shows these values too, so a computed that holds it must follow them.
  if (graph.consumer !== undefined) survey.shown.forEach((it) => runGuarded(() => readValue(it)));
  return outline;
}
