import { type Stoppable, runOwnedBy, stoppable } from "../graph/owner.js";
import { batch, hasErrorHandler, report } from "../graph/queue.js";
import { isHandle, isObject, reject, requireFunction } from "../graph/values.js";
import type { Variable } from "../api/handles.js";
import { type HandleHooks, hooks, nodeOf } from "../variable/node-info.js";
import { Updates } from "./updates.js";

/**
 * Hears of what happens to every handle. A hook runs untracked, and what it reads, writes or makes
 * calls no hook in turn. Registering a plugin twice registers it once. With none registered, the
 * hooks cost one check.
 *
 * @example
 * const plugin: Plugin = { updated: (handle) => console.log(handle.rx.format("d")) };
 */
export interface Plugin {
  /** A handle was made. It has no name yet, and reading a derived one here evaluates it early. */
  created?(handle: Variable<unknown>): void;
  /** Its value was read. */
  read?(handle: Variable<unknown>): void;
  /**
   * A write or a recomputation changed its value, and the graph has settled. To hear of edits made
   * by views, methods and undo costs the size of the handles' values, and a member that holds no
   * object learns of those as a computed does. A member that is assigned before it was ever read
   * counts as updated if its owner changed in the same batch.
   */
  updated?(handle: Variable<unknown>): void;
  /** It was given a name. */
  named?(handle: Variable<unknown>): void;
}

const HOOK_NAMES = ["created", "read", "updated", "named"] as const;

/** Replaced on each change, so that a hook may register and unregister. */
let registered: readonly Plugin[] = [];
let updates: Updates | undefined;
let isInHook = false;

function callHook(plugin: Plugin, name: keyof Plugin, handle: object): void {
  try {
    runOwnedBy(undefined, () => plugin[name]?.(handle as Variable<unknown>));
  } catch (error) {
    // An onlooker's fault must not come out of the user's own read or write.
    if (hasErrorHandler()) report(error);
    else console.error(`The ${name} hook of a plugin threw:`, error);
  }
}

function tell(name: keyof Plugin, handle: object): void {
  if (isInHook) return;
  // The batch ends after the hooks, so the effects that they set off are heard as usual.
  batch(() => {
    isInHook = true;
    try {
      for (const plugin of registered) {
        if (plugin[name] && registered.includes(plugin)) callHook(plugin, name, handle);
      }
    } finally {
      isInHook = false;
    }
  });
}

function meet(name: keyof Plugin, handle: object): void {
  updates?.meet(nodeOf(handle));
  tell(name, handle);
}

const handleHooks: HandleHooks = {
  created: (handle) => meet("created", handle),
  read: (handle) => meet("read", handle),
  named: (handle) => meet("named", handle),
  edited: (handle) => updates?.edited(nodeOf(handle)),
};

/** The engine is only hooked into while somebody listens. */
function setRegistered(list: readonly Plugin[]): void {
  registered = list;
  hooks.active = list.length > 0 ? handleHooks : undefined;
  if (list.some((plugin) => plugin.updated)) {
    updates ??= new Updates(
      (handle) => tell("updated", handle),
      () => isInHook,
    );
  } else {
    updates?.stop();
    updates = undefined;
  }
}

function requirePlugin(plugin: Plugin): void {
  if (!isObject(plugin) || isHandle(plugin)) reject("A plugin", "an object with hooks", plugin);
  const names = HOOK_NAMES.filter((name) => plugin[name] !== undefined);
  if (names.length === 0) throw new TypeError(`A plugin needs a hook: ${HOOK_NAMES.join(", ")}`);
  names.forEach((name) => requireFunction(`The ${name} hook`, plugin[name]));
}

/**
 * The registry of plugins.
 *
 * @example
 * const registration = plugins.register(loggerPlugin());
 * signal(1).value = 2; // logs the creation and the update
 * registration.dispose();
 */
export const plugins = {
  /** Starts calling the hooks of `plugin`, once each however often it is registered. */
  register(plugin: Plugin): Stoppable {
    requirePlugin(plugin);
    if (!registered.includes(plugin)) setRegistered([...registered, plugin]);
    return stoppable(() => plugins.unregister(plugin));
  },

  /** Stops calling the hooks of `plugin`, if it is registered. */
  unregister(plugin: Plugin): void {
    setRegistered(registered.filter((other) => other !== plugin));
  },
};
