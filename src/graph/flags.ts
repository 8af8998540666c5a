/** The state of a node, one bit a fact. */
export const enum Flag {
  None = 0,

  /** The node is an `OperatorNode`. */
  Operator = 1 << 0,
  /** The node is a `Reaction`: a notification queues it instead of passing through it. */
  Reaction = 1 << 1,

  /** A source may have changed, so the sources must be compared before the value is used. */
  Check = 1 << 2,
  /** Every subscriber has been told of `Check`, so a further notification can stop here. */
  Notified = 1 << 3,
  /** Derived and unwatched: no notification reaches it, so it is checked after each stir. */
  Polls = 1 << 4,
  /** Must run, whatever its sources say. */
  Dirty = 1 << 5,
  /** Holds a write that nobody has read yet, and that a second write can therefore take back. */
  Written = 1 << 6,
  /** `value` is a `Failure`. */
  Failed = 1 << 7,
  /** The last change happened inside the value, where no `equals` can see it. */
  Touched = 1 << 8,

  /** Being checked or run. Reading such a node is a cycle. */
  Running = 1 << 9,
  /** The check under way found a changed source. */
  Outdated = 1 << 10,
  /** The check under way has brought the left operand up to date. */
  LeftDone = 1 << 11,
  /** The check under way has brought the right operand up to date. */
  RightDone = 1 << 12,

  /** The right operand is a node, not a constant. */
  RightIsNode = 1 << 13,
  /** The operator short-circuits: its right operand is neither evaluated nor subscribed to. */
  RightIdle = 1 << 14,
  /** The operator was built from scalars alone, so its result has no fields. */
  Scalar = 1 << 15,

  /** The node belongs to a `Signal`. */
  Signal = 1 << 16,
  /** Stands for the inside of an object, so each of its changes counts as `Touched`. */
  Sentinel = 1 << 17,
  /** The effect or scope has been stopped. */
  Disposed = 1 << 18,
  /** The same bit on a producer: an unwatched consumer has depended on it. */
  Polled = Disposed,

  /** The check under way goes on from `cursor`. */
  Resumes = 1 << 19,
  /** Its `equals` is set aside: any other value is a change. */
  PastEquals = 1 << 20,

  /** The operator runs as a `Program`, and depends on its leaves by links instead of on its operands. */
  Fused = 1 << 21,
  /** The operator could not be fused, so its operands are each the end of an expression. */
  Seam = 1 << 22,
  /** It is an operand of an operator. */
  Used = 1 << 23,
  /** It is an operand of several. */
  Shared = 1 << 24,
  /** It is also a step in some other node's program. */
  Inlined = 1 << 25,
  /** One run as the end of an expression. These four bits count them. */
  OneRun = 1 << 26,
  Runs = 15 << 26,

  /** Any of these means that `value` cannot be used as it stands. */
  Unsettled = Check | Dirty | Written | Running,
  /** Any of these means that its change is a stir. */
  Stirs = Polled | Used,
  /** What a check sets while it is under way, and clears when it ends. */
  InProgress = Running | Outdated | LeftDone | RightDone | Resumes,
}
