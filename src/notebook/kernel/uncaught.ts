// Errors that nothing catches, such as that of an effect which a timer set off. After one of them
// Deno's kernel shows nothing, and runs no timer or server until the next cell. Live outputs need both.

let holders = 0;
let witness: ((error: unknown) => void) | undefined;

function show(event: ErrorEvent | PromiseRejectionEvent): void {
  if (event.defaultPrevented) return;
  event.preventDefault();
  const error: unknown = "reason" in event ? event.reason : event.error;
  console.error("Uncaught", error);
  witness?.(error);
}

/** Prints such errors under the cell that ran last, and goes on, until the result is called. */
export function surviveUncaughtErrors(): () => void {
  const events = ["error", "unhandledrejection"] as const;
  if (holders++ === 0) events.forEach((type) => addEventListener(type, show));
  return () => {
    if (--holders === 0) events.forEach((type) => removeEventListener(type, show));
  };
}

/** Has `next` hear of them too. The cell that ran last may be far from where the user is looking. */
export function setWitness(next: typeof witness): void {
  witness = next;
}
