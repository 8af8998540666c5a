import { untracked } from "../graph/links.js";
import { deepEqual } from "../operators/equality.js";
import { copyContainers } from "../variable/containers.js";

/**
 * The initial value of a live `reduce`. A callback often fills it, as in counting into `{}`, and
 * then each later run needs a fresh one. One that is left alone keeps its identity.
 */
export class InitialValue {
  private readonly original: object;
  /** The original as it was before a run filled it. */
  private blank: unknown = undefined;

  constructor(original: object) {
    this.original = original;
  }

  lendTo(run: (seed: unknown) => unknown): unknown {
    if (this.blank !== undefined) return run(copyContainers(this.blank));
    const before = untracked(() => copyContainers(this.original));
    try {
      return run(this.original);
    } finally {
      if (!untracked(() => deepEqual(before, this.original))) this.blank = before;
    }
  }
}
