// The interface of `objects/`. Nothing outside the folder imports any other file of it.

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
export {
  Hint,
  type Method,
  MethodKind,
  acceptsView,
  adviceFor,
  canAnswer,
  commandNames,
  commandVerdict,
  declaredKind,
  declaredTargets,
  isAnswer,
  isGuessed,
  isMutatorName,
  knownMethod,
  methodOf,
  operatorHints,
  reactiveMethods,
} from "./methods/classify.js";
export { type MethodDefinitions, defineMethods } from "./methods/define.js";
export { runOpen, views } from "./methods/open-call.js";
export {
  readBeyondFields,
  readEntry,
  readField,
  readPassingField,
  writeEntry,
  writeProperty,
} from "./methods/properties.js";
export { runMethod, toQueryArgument } from "./methods/run.js";
export {
  ABSENT,
  entries,
  fields,
  findProperty,
  forEachChild,
  isIndex,
  listSlots,
} from "./slots.js";
export {
  Trait,
  editsArgument,
  hasTrait,
  onlyCallsArgument,
  onlyDefaultsMember,
  seeksArgument,
  sourceOf,
  takesOneArgument,
} from "./source.js";
export { Place } from "./tracking/containment.js";
export { trackContents } from "./tracking/contents.js";
export { contentsCellOf, foundBehind, foundIn } from "./tracking/indexing.js";
export { ListReader, elementKeys } from "./tracking/list-reader.js";
export {
  isEnterable,
  isReactive,
  markRaw,
  spreadError,
  toRaw,
  unwrap,
  unwrapTop,
  viewsInUse,
  walk,
} from "./tracking/raw.js";
export { FieldTable, type Table } from "./tracking/tables.js";
export {
  SlotInfo,
  Tracker,
  contentsVersionOf,
  existingTracker,
  registry,
  trackerOf,
} from "./tracking/tracker.js";
export { type ListEdit } from "./tracking/trail.js";
export { TESTS, givesPart, queryOnView } from "./views/built-ins.js";
export { provideViews, reactive } from "./views/view.js";
export { watchCaches } from "./writes/caches.js";
export {
  type Change,
  type Guard,
  type PlacedSplice,
  type SlotsEdit,
  abandonTrials,
  admitWrite,
  currentCall,
  currentGuard,
  deliver,
  door,
  isOnTrial,
  isRecorded,
  listen,
  logPosition,
  record,
  withGuard,
} from "./writes/door.js";
export { putSlot, replaceRange, replaceSlots } from "./writes/edits.js";
export { givingValues } from "./writes/mutators.js";
export { makeSearchable, prepare } from "./writes/prepare.js";
export { RawAccess, changeRaw, rescan } from "./writes/raw-access.js";
export { runOnTrial } from "./writes/trial.js";
