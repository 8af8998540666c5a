// The type notes of a value that is being saved, in the shape of that value.

import { checkSize } from "../limits.js";
import { EVERY, stepTo } from "./pointer.js";

export interface NoteTree {
  own?: string | undefined;
  branches?: Map<string | number, NoteTree>;
}

export function withBranch(
  tree: NoteTree | undefined,
  step: string | number,
  branch: NoteTree | undefined,
): NoteTree | undefined {
  if (branch === undefined || (branch.own === undefined && !branch.branches?.size)) return tree;
  tree ??= {};
  (tree.branches ??= new Map()).set(step, branch);
  return tree;
}

/** A note that all the elements have is written once, and so survives edits to the array. */
export function notesOfArray(elements: (NoteTree | undefined)[]): NoteTree | undefined {
  if (elements.length <= 1) return withBranch(undefined, EVERY, elements[0]);
  const common = withBranch(undefined, EVERY, takeCommon(elements));
  return elements.reduce((tree, element, index) => withBranch(tree, index, element), common);
}

/** Moves the notes that all of `trees` have into a tree of their own. */
function takeCommon(trees: (NoteTree | undefined)[]): NoteTree | undefined {
  if (!trees.every((tree) => tree !== undefined)) return undefined;
  const [{ own, branches }] = trees;
  const common: NoteTree = {};
  if (trees.every((tree) => tree.own === own)) {
    common.own = own;
    trees.forEach((tree) => (tree.own = undefined));
  }
  for (const step of branches?.keys() ?? []) {
    if (!trees.every((tree) => tree.branches?.has(step))) continue;
    withBranch(common, step, takeCommon(trees.map((tree) => tree.branches!.get(step))));
  }
  return common;
}

/** The notes by their pointers, given the pointer of the whole value. */
export function listNotes(root: NoteTree | undefined, top: string): Map<string, string> {
  const notes = new Map<string, string>();
  let size = 0;
  const visit = ({ own, branches }: NoteTree, pointer: string): void => {
    if (own !== undefined) {
      checkSize((size += pointer.length));
      notes.set(pointer, own);
    }
    branches?.forEach((branch, step) => visit(branch, pointer + stepTo(step)));
  };
  if (root !== undefined) visit(root, top);
  return notes;
}
