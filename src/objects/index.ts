// The interface of `objects/`. Nothing outside the folder imports any other file of it.

export { adviceFor, describeCall, warnIfForgotten } from "./calls/advice.js";
export { type MethodDefinitions, defineMethods } from "./calls/define.js";
export { Frame, Outcome, type Terms, currentFrame, isAnswer } from "./calls/frame.js";
export { reusable } from "./calls/iterators.js";
export { peekMember, putMember, readMember, readPassingField } from "./calls/members.js";
export { runOnViews, views } from "./calls/on-views.js";
export { Caller, Fate, Role, fateOf } from "./calls/plan.js";
export {
  Profile,
  Way,
  isMutatorName,
  knownProfile,
  profileOf,
  reactiveMethods,
  seemsToWrite,
  takesOneArgument,
  takesView,
} from "./calls/profile.js";
export { writeEntry, writeProperty } from "./calls/properties.js";
export { runGuessed, runMethod } from "./calls/run.js";
export { argumentsFor } from "./calls/seeking.js";
export { commandNames, declaredAs, singulars } from "./declarations.js";
export {
  Kind,
  classOf,
  classOfObject,
  hasHiddenState,
  hidesState,
  isCollection,
  isData,
  isDate,
  isMap,
  isSet,
  kindOf,
} from "./kinds.js";
export { currentHost, running } from "./running.js";
export {
  ABSENT,
  entries,
  fields,
  findProperty,
  forEachChild,
  isIndex,
  listSlots,
} from "./slots.js";
export { onlyDefaultsMember } from "./source.js";
export { Place } from "./tracking/containment.js";
export { trackContents } from "./tracking/contents.js";
export { contentsCellOf, foundIn, wasEditedAfter } from "./tracking/indexing.js";
export { ListReader, elementKeys } from "./tracking/list-reader.js";
export {
  isEnterable,
  isReactive,
  markRaw,
  spreadError,
  toRaw,
  unwrap,
  unwrapTop,
  walk,
} from "./tracking/raw.js";
export { FieldTable, type Table } from "./tracking/tables.js";
export {
  SlotInfo,
  contentsVersionOf,
  existingTracker,
  registry,
  trackerOf,
} from "./tracking/tracker.js";
export { type ListEdit } from "./tracking/trail.js";
export { FINDERS } from "./views/built-ins.js";
export { needsFrame, runForNode } from "./views/for-nodes.js";
export { provideViews, reactive } from "./views/view.js";
export { watchCaches } from "./writes/caches.js";
export {
  type Change,
  type PlacedSplice,
  type SlotsEdit,
  abandonTrials,
  admitWrite,
  deliver,
  door,
  isOnTrial,
  isRecorded,
  listen,
  logPosition,
  record,
} from "./writes/door.js";
export { putSlot, replaceRange } from "./writes/edits.js";
export { prepare } from "./writes/prepare.js";
export { changeRaw, rescan } from "./writes/raw-access.js";
export { Snapshots } from "./writes/snapshots.js";
export { runOnTrial } from "./writes/trial.js";
