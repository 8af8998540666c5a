// Making the changes of one step again, forwards or backwards.

import type { Change } from "../objects/index.js";

/** A change, and the way in which it is to be made. */
export interface Move {
  readonly change: Change;
  readonly isUndo: boolean;
}

export function forwards(changes: readonly Change[]): Move[] {
  return changes.map((change) => ({ change, isUndo: false }));
}

/** The moves that take `moves` back. */
export function reversed(moves: readonly Move[]): Move[] {
  return moves.map(({ change, isUndo }) => ({ change, isUndo: !isUndo })).reverse();
}

/** Makes a move where nothing else has written since. */
export function makeExactly({ change, isUndo }: Move): true {
  if (isUndo) change.undo();
  else change.redo();
  return true;
}

/** Makes all of `moves` or none: one may not apply, or an object may have been frozen since. */
export function makeAll(moves: readonly Move[], make: (move: Move) => boolean): boolean {
  let made = 0;
  try {
    while (made < moves.length && make(moves[made])) made++;
    return made === moves.length;
  } finally {
    if (made < moves.length) reversed(moves.slice(0, made)).forEach(make);
  }
}
