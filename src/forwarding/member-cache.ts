// Keeping members, so that `user.name === user.name`.

import { type Producer, isOperatorNode } from "../graph/nodes.js";
import { isObjectOrFunction } from "../graph/values.js";

/** How a member was asked for. `x.add` and `x.getattr("add")` read alike, but are called differently. */
export const enum Route {
  Dot,
  /** By `getattr`, for a name that the handle has too. */
  Attribute,
  Item,
}

export interface Cached {
  readonly key: unknown;
  readonly route: Route;
  /** The member that was kept before this one. */
  older: Cached | undefined;
  /** On the newest that is kept: for each route, the others, as long as somebody holds them. */
  others: Map<unknown, WeakRef<Cached>>[] | undefined;
}

/** A parent keeps this many members outright, which costs far less than a weak reference. */
const KEPT = 8;

/** The newest kept member of each operator, which has no field for it. */
const ofOperators = new WeakMap<Producer, Cached>();

const sweeper = /* @__PURE__ */ new FinalizationRegistry<[Map<unknown, WeakRef<Cached>>, unknown]>(
  ([cache, key]) => cache.get(key)?.deref() ?? cache.delete(key),
);

function newestOf(parent: Producer): Cached | undefined {
  return isOperatorNode(parent) ? ofOperators.get(parent) : (parent.members as Cached | undefined);
}

export function cachedMember(parent: Producer, key: unknown, route: Route): Cached | undefined {
  const newest = newestOf(parent);
  const other = newest?.others?.[route]?.get(key)?.deref();
  if (other !== undefined) return other;
  let member = newest;
  while (member !== undefined && (member.key !== key || member.route !== route))
    member = member.older;
  return member;
}

/** For a member that is not cached yet. */
export function cacheMember(parent: Producer, member: Cached): void {
  const { key, route } = member;
  // A key that is an object may lead back to the member, and the sweeper would keep both for ever.
  if (isObjectOrFunction(key)) return;
  const newest = newestOf(parent);
  let count = 0;
  for (let kept = newest; kept !== undefined; kept = kept.older) count++;
  if (count < KEPT) {
    member.older = newest;
    if (isOperatorNode(parent)) ofOperators.set(parent, member);
    else parent.members = member;
  } else {
    const cache = ((newest!.others ??= [])[route] ??= new Map());
    cache.set(key, new WeakRef(member));
    sweeper.register(member, [cache, key]);
  }
}
