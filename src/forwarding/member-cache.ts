// Keeping members, so that `user.name === user.name`.

import { type Producer, isOperatorNode } from "../graph/nodes.js";
import { isObjectOrFunction } from "../graph/values.js";
import { FieldTable, type Table } from "../objects/index.js";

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
  others: Others[] | undefined;
}

/** A member that is watched lives on anyway, so it is there itself, which is faster to reach. */
type Others = Table<Cached | WeakRef<Cached>>;

/** A parent keeps this many members outright, which costs far less than a weak reference. */
const KEPT = 8;

/** The newest kept member of each operator, which has no field for it. */
const ofOperators = new WeakMap<Producer, Cached>();

/** The sweeper must not hold a table, whose watched members would then keep their graph for ever. */
const weakTables = new WeakMap<Others, WeakRef<Others>>();

const sweeper = /* @__PURE__ */ new FinalizationRegistry<[WeakRef<Others>, unknown]>(
  ([table, key]) => {
    const others = table.deref();
    if (others?.get(key) !== undefined && otherIn(others, key) === undefined) others.delete(key);
  },
);

function otherIn(others: Others | undefined, key: unknown): Cached | undefined {
  const entry = others?.get(key);
  return entry instanceof WeakRef ? entry.deref() : entry;
}

function newestOf(parent: Producer): Cached | undefined {
  return isOperatorNode(parent) ? ofOperators.get(parent) : (parent.members as Cached | undefined);
}

export function cachedMember(parent: Producer, key: unknown, route: Route): Cached | undefined {
  const newest = newestOf(parent);
  let member = newest?.others && otherIn(newest.others[route], key);
  if (member !== undefined) return member;
  member = newest;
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
    const others = ((newest!.others ??= [])[route] ??=
      route === Route.Dot ? new FieldTable() : new Map());
    others.set(key, new WeakRef(member));
    if (!weakTables.has(others)) weakTables.set(others, new WeakRef(others));
    sweeper.register(member, [weakTables.get(others)!, key]);
  }
}

export function noteWatched(parent: Producer, member: Cached, isWatched: boolean): void {
  const others = newestOf(parent)?.others?.[member.route];
  if (otherIn(others, member.key) === member)
    others!.set(member.key, isWatched ? member : new WeakRef(member));
}
