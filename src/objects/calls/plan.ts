// The plan: what becomes of a call, by what its method is and by where it is made. The manual's page
// on objects has the same table.

/** What a method is, as far as is known before it runs. */
export const enum Role {
  /** A built-in that only reads, a declared query, or a `reactiveMethod`. */
  Query,
  /** It has an operator's name, and has behaved as arithmetic does. */
  Arithmetic,
  /** A built-in that changes its object, or a declared command. */
  Command,
  /** Undeclared, but it has written, and never gives anything. */
  Action,
  /** Only a run can tell. A container's `forEach` is one too, for what its callback does. */
  Unknown,
  /** The same, but nothing could stop its writes: it is async, bound or an arrow function. */
  Unstoppable,
}

/** What a call is made on. The first three are those of `Access`. */
export const enum Caller {
  /** A handle on stored data. */
  Writable,
  /** The same, through `asReadonly`. */
  ReadOnly,
  /** A handle on something that a chain has made of stored data, such as a filtered array. */
  Copy,
  /** Any other derived handle. */
  Derived,
  /** A handle on what `find`, `get`, `at` or a method has failed to find. */
  NotFound,
  /** A handle on what an index, `getitem` or a field has missed. */
  Missing,
}

export const enum Fate {
  /** It runs when its result is read, and again when that is outdated. It may not write. */
  Live,
  /** It runs now, and its result is a constant. */
  Once,
  /** It runs now, in a frame. If it only read it is live from then on, and else it was once. */
  Probe,
  /** It throws. */
  Refuse,
  /** It does not run, and warns. */
  Skip,
  /** It is live, with a warning that it has not run. */
  Warn,
}

// prettier-ignore
const PLAN: readonly (readonly Fate[])[] = [
  //                 Writable    ReadOnly     Copy         Derived      NotFound     Missing
  /* Query       */ [Fate.Live,  Fate.Live,   Fate.Live,   Fate.Live,   Fate.Live,   Fate.Live],
  /* Arithmetic  */ [Fate.Probe, Fate.Probe,  Fate.Live,   Fate.Live,   Fate.Live,   Fate.Live],
  /* Command     */ [Fate.Once,  Fate.Refuse, Fate.Refuse, Fate.Refuse, Fate.Refuse, Fate.Skip],
  /* Action      */ [Fate.Once,  Fate.Probe,  Fate.Probe,  Fate.Refuse, Fate.Refuse, Fate.Skip],
  /* Unknown     */ [Fate.Probe, Fate.Probe,  Fate.Probe,  Fate.Live,   Fate.Warn,   Fate.Warn],
  /* Unstoppable */ [Fate.Probe, Fate.Refuse, Fate.Probe,  Fate.Live,   Fate.Warn,   Fate.Warn],
];

/** A view needs no column: as in plain JavaScript, every call on it runs once, there and then. */
export function fateOf(role: Role, caller: Caller): Fate {
  return PLAN[role][caller];
}
