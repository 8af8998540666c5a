import { untracked } from "../graph/links.js";
import { isObject, typeName } from "../graph/values.js";
import { Snapshots, walk } from "../objects/index.js";
import { copyContainers } from "../variable/containers.js";

/**
 * The initial value of a live `reduce`. A callback often fills it, as in counting into `{}`, and
 * then each later run needs a fresh one. One that is left alone keeps its identity.
 */
export class InitialValue {
  /** The original as it was before a run filled it. */
  private blank: unknown = undefined;
  /** A part of it that a run has filled, and that no copy could replace. */
  private spoilt: object | undefined = undefined;

  constructor(private readonly original: object) {}

  lendTo(run: (seed: unknown) => unknown): unknown {
    const { original, spoilt } = this;
    if (spoilt !== undefined) {
      throw new TypeError(
        `reduce has changed the ${typeName(spoilt)} that it starts from, and cannot copy that; use pipe() to make one for each run`,
      );
    }
    if (this.blank !== undefined) return run(copyContainers(this.blank));
    const [copy, before] = [untracked(() => copyContainers(original)), new Snapshots()];
    before.takeAllIn(original);
    let result: unknown;
    try {
      return (result = run(original));
    } finally {
      const changed = new Set(before.outdated().map(({ raw }) => raw));
      if (changed.size > 0) this.blank = copy;
      // What the copy shares with the original, and the result does not hold, has only cached.
      if (changed.size > 0 && isObject(result)) {
        const shared = new Set<object>();
        walk(copy as object, (raw) => !changed.has(raw) || !shared.add(raw));
        walk(result, (raw) => !(this.spoilt ??= shared.has(raw) ? raw : undefined));
      }
    }
  }
}
