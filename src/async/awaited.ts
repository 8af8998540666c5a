// Which loads `ready()` waits for. It must not give the answer to an old question, nor be held up
// for ever by a quiet stream or by polling.

import { untracked } from "../graph/links.js";
import type { Machine } from "./machine.js";
import type { Load } from "./states.js";

export class Awaited {
  private readonly machine: Machine;
  /** The loads that were under way at a call of `ready()`, and those that took their place. */
  private readonly current = new WeakSet<Load>();
  /** Those that were last seen loading new params. Their data answers an old question. */
  private outdated = new Set<Machine>();

  constructor(machine: Machine) {
    this.machine = machine;
  }

  addCurrentLoads(): void {
    untracked(() => this.machine.loadingUpstream()).forEach((it) => this.addLoadOf(it));
  }

  /** The machines to wait for, this one included. Tracked. */
  list(): Machine[] {
    const loading = this.machine.loadingUpstream();
    for (const it of loading) if (this.outdated.has(it)) this.addLoadOf(it);
    this.outdated = new Set(loading.filter((it) => it.peek().snapshot.status === "loading"));
    return loading.filter((it) => this.needs(it));
  }

  private addLoadOf(machine: Machine): void {
    const { load } = machine.peek();
    if (load !== undefined) this.current.add(load);
  }

  private needs(upstream: Machine): boolean {
    if (upstream === this.machine) return true;
    const { snapshot, hasData, hasHadData, load } = upstream.peek();
    const own = this.machine.peek().snapshot;
    // `undefined` is what a loader makes of data that has yet to come.
    if (!hasData) return hasHadData || own.status !== "resolved" || own.data === undefined;
    // A combination has no load of its own: its parts decide.
    return load !== undefined && (snapshot.status === "loading" || this.current.has(load));
  }
}
