// The guard under which a handle runs a user's method, and what it says when it refuses.

import type { Producer } from "../graph/nodes.js";
import { graph } from "../graph/state.js";
import { typeName } from "../graph/values.js";
import {
  type Guard,
  type Method,
  RawAccess,
  adviceFor,
  isGuessed,
  trackContents,
} from "../objects/index.js";
import { Access } from "../variable/node-info.js";
import { accessOf, isStoredIn, readOnlyError } from "./access.js";

const COPYING_FORMS: Record<string, string | undefined> = {
  sort: "toSorted",
  reverse: "toReversed",
  splice: "toSpliced",
};

/** What to do in place of a call that may not write. */
export function alternativesTo(target: object, { name, kind }: Method): string {
  const copy = Object.hasOwn(COPYING_FORMS, name) ? `${COPYING_FORMS[name as string]}(), or ` : "";
  const advice = isGuessed(kind) ? `; ${adviceFor(target, name)}` : "";
  return `; use ${copy}mutate() or getitem() on a writable handle to change it, or pipe() to derive from it${advice}`;
}

export function liveWriteError(target: object, method: Method): TypeError {
  const call = `${typeName(target)}.${String(method.name)}()`;
  return new TypeError(
    `${call} would change its object inside a live query${alternativesTo(target, method)}`,
  );
}

/** What one run of a method has shown it to be. */
export const enum Finding {
  /** It only read. */
  Query,
  /** It had objects raw, and may have changed them. */
  Unknown,
  /** It wrote. */
  Command,
  /** It was about to write, and was stopped. */
  Refused,
}

/** The terms of a run that is made at the call. */
export interface FirstRun {
  readonly receiver: Producer;
  readonly access: Access;
  /** The stored data that a derived receiver was made from, and may write to. */
  readonly home: Producer | undefined;
  /** The guard of the method that is making this call, if any. */
  readonly outer: Guard | undefined;
}

export class CallGuard implements Guard {
  readonly run: number = graph.run;
  readonly mayWrite: boolean;
  finding: Finding = Finding.Query;
  rawAccess: RawAccess | undefined = undefined;

  /** Without `first`, the run is the graph's, and may not write at all. */
  constructor(
    private readonly target: object,
    private readonly method: Method,
    private readonly first?: FirstRun,
  ) {
    this.mayWrite = first?.access === Access.Writable;
  }

  private allows(raw: object | undefined): boolean {
    const { access, home } = this.first ?? {};
    if (access !== Access.Derived) return access === Access.Writable;
    return (
      accessOf(home!) === Access.Writable && raw !== this.target && (!raw || isStoredIn(home!, raw))
    );
  }

  onWrite(raw?: object): void {
    const { target, method, first } = this;
    if (!this.allows(raw)) {
      this.finding = Finding.Refused;
      if (first?.access !== Access.ReadOnly) throw liveWriteError(target, method);
      throw readOnlyError(
        `call ${String(method.name)}()`,
        first.receiver,
        alternativesTo(target, method),
      );
    }
    first!.outer?.onWrite(raw);
    if (this.finding < Finding.Command) this.finding = Finding.Command;
  }

  onRawAccess(raw: object, args: readonly unknown[]): void {
    this.first?.outer?.onRawAccess(raw, args);
    (this.rawAccess ??= new RawAccess()).add(raw, args);
    trackContents(raw);
  }

  onHiddenCall(): void {
    if (this.first?.access === Access.ReadOnly) this.onWrite();
    this.first?.outer?.onHiddenCall();
    this.finding ||= Finding.Unknown;
  }
}
