// The words of type notes, other than those in `leaves.ts`. A note lists words from the outside
// in: "signal class:Money bigint" is a signal holding a Money, which its codec saved as a bigint.

export const enum Note {
  Map = "Map",
  Set = "Set",
  /** An array with holes or with named properties, written as an object with a `length`. */
  Array = "Array",
  NullPrototype = "null-prototype",
  Signal = "signal",
  /** The value is a pointer to the place where this same object is written. */
  Ref = "ref",
  /** The same, for the signal at that place and not for the object in it. */
  SignalRef = "signal-ref",
  /** Followed by the name that the `classes` option gives. */
  Class = "class:",
}

export const WORD_SEPARATOR = " ";
