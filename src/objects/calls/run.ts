// The one way to run a method, for handles and views alike. Built-in queries apart: a handle and a
// view give their elements differently.

import { batch } from "../../graph/queue.js";
import {
  type AnyFunction,
  isFunction,
  isGenerator,
  isIterator,
  isObjectOrFunction,
  isPlainObject,
  isPromise,
} from "../../graph/values.js";
import {
  ANY_COMMAND,
  declaredByName,
  isDeclaredWhole,
  statefulFunctions,
} from "../declarations.js";
import { fields } from "../slots.js";
import { trackContents } from "../tracking/contents.js";
import { foundBehind } from "../tracking/indexing.js";
import { toRaw, unwrap } from "../tracking/raw.js";
import { type Tracker, existingTracker, registry } from "../tracking/tracker.js";
import { admitWrite, door } from "../writes/door.js";
import { runMutator } from "../writes/mutators.js";
import { asArgument } from "../writes/prepare.js";
import { changeRaw, rescan } from "../writes/raw-access.js";
import { Frame, currentFrame, isAnswer, isInDoubt } from "./frame.js";
import { mapIterator } from "./iterators.js";
import { runOnViews, views } from "./on-views.js";
import { Role } from "./plan.js";
import { type Profile, Way, isMadeBy, isMadeFor, seemsToAct, seemsToWrite } from "./profile.js";

/** A handle's query passes a `frame` with its terms. An iterator is then run to its end in that. */
export function runMethod(
  tracker: Tracker,
  profile: Profile,
  args: unknown[],
  frame?: Frame,
): unknown {
  const { raw } = tracker;
  const { fn, way } = profile;
  if (way >= Way.Views) return runGuessed(tracker, profile, args, way === Way.Views, frame);
  if (way === Way.BuiltIn) return runMutator(tracker, profile.name as string, fn, args);
  if (way === Way.Reactive) return fn.apply(raw, args);
  // Where the field is itself a function with state, that state is what the call concerns.
  const subject = statefulFunctions.has(fn) ? foundBehind(tracker, fn) : raw;
  if (profile.role === Role.Command) {
    admitWrite(raw);
    const given = args.map(asArgument);
    return changeRaw(subject, given, () => applyRaw(raw, fn, given, true));
  }
  trackContents(subject);
  if (profile.role === Role.Query) beforeDeclaredQuery(raw);
  return fn.apply(raw, args.map(toQueryArgument));
}

/** Runs an undeclared method, in a frame. It shares that of its caller where nothing would differ. */
export function runGuessed(
  tracker: Tracker,
  profile: Profile,
  args: unknown[],
  hasViews: boolean,
  given?: Frame,
): unknown {
  const { raw } = tracker;
  const outer = currentFrame();
  const inDoubt = isInDoubt(profile, (given ?? outer)?.terms, args.length);
  const joins = !given && !inDoubt && hasViews && outer?.host !== undefined;
  const frame = joins ? undefined : (given ?? new Frame(raw, profile));
  const { fn } = profile;
  if (!hasViews) return runHidden(frame!, fn, args, inDoubt);
  if (profile.mayCapture) (frame ?? outer!).lend(raw, seemsToAct(fn));
  const retry = (): unknown =>
    asViewResult(tracker, profile, runHidden(new Frame(raw, profile), fn, args, false));
  return runOnViews(tracker, { fn, args, retry }, frame, inDoubt);
}

function runHidden(frame: Frame, fn: AnyFunction, given: unknown[], inDoubt: boolean): unknown {
  const args = given.map(asArgument);
  const body = (): unknown => {
    frame.noteHidden(frame.raw, args);
    return applyRaw(frame.raw, fn, args, seemsToWrite(fn));
  };
  return frame.execute(body, false, inDoubt);
}

/** Calls `fn` on the raw object. What it goes on doing after it has returned is reported then. */
function applyRaw(raw: object, fn: AnyFunction, args: unknown[], writes: boolean): unknown {
  const result = fn.apply(raw, args);
  if (isPromise(result)) {
    const exposed = [raw, ...args.filter((arg): arg is object => !!existingTracker(arg))];
    return result.finally(() => batch(() => exposed.forEach((object) => rescan(object))));
  }
  const resuming = (rest: AnyFunction): AnyFunction => {
    const apply = (_: unknown, self: unknown, given: unknown[]): unknown => {
      const frame = new Frame(raw);
      const body = (): unknown => {
        frame.noteHidden(raw, args);
        return applyRaw(raw, rest.bind(self), given, false);
      };
      return frame.execute(body, false);
    };
    return new Proxy<AnyFunction>(rest, { apply });
  };
  if (isFunction(result)) {
    const takesObject = args.some(isObjectOrFunction);
    const acts = writes || takesObject || seemsToAct(result);
    return acts && isMadeFor(fn, result, takesObject) ? resuming(result) : result;
  }
  // Such as `{ dispose: () => … }`.
  for (const key of isPlainObject(result) && !registry.has(result) ? Object.keys(result) : []) {
    const member = fields.get(result!, key);
    if ((writes || args.some(isFunction)) && isFunction(member) && isMadeBy(fn, member))
      Reflect.set(result!, key, resuming(member));
  }
  for (const name of writes && isGenerator(result) ? ["next", "return", "throw"] : []) {
    const value = resuming(Reflect.get(result!, name) as AnyFunction);
    Reflect.defineProperty(result!, name, { value, configurable: true, writable: true });
  }
  return result;
}

/** What a view gives for the result of a method that had the raw object. */
export function asViewResult(tracker: Tracker, profile: Profile, result: unknown): unknown {
  const { raw } = tracker;
  // A method that never gives anything was called for its effect, and is no reason to run again.
  const answers = result === undefined ? profile.canAnswer : isAnswer(result, raw);
  if (profile.isGuessed && answers) trackContents(raw);
  const isBehind = profile.way === Way.Views || tracker.place?.hidesChildren;
  const wrap = (value: unknown): unknown =>
    views.toView(isBehind ? foundBehind(tracker, value) : value);
  if (isPromise(result) && profile.role !== Role.Query) return result.then(wrap);
  return result !== raw && isIterator(result) && Object.isExtensible(result)
    ? mapIterator(result, wrap)
    : wrap(result);
}

/** Call before a declared query or getter gets its raw object, where it may cache. */
export function beforeDeclaredQuery(raw: object): void {
  if (door.caches === undefined) return;
  if (!isDeclaredWhole(raw) || declaredByName(raw, ANY_COMMAND)) door.caches.beforeQuery(raw);
}

export function toQueryArgument(arg: unknown): unknown {
  if (!isObjectOrFunction(arg)) return arg;
  return trackContents(Array.isArray(arg) || isPlainObject(arg) ? unwrap(arg) : toRaw(arg));
}
