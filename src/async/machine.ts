// The state machine behind every kind of resource.
//
// The state is a derived node, so it is right whenever it is read: in a batch, under any scheduler,
// and after a rollback. It only names the load that is wanted. Starting and aborting loads is left
// to an effect, which never runs for a write that was taken back.

import { CycleError } from "../graph/cycle.js";
import { EffectNode } from "../graph/effect.js";
import { read } from "../graph/evaluate.js";
import { dropDependencies, untracked } from "../graph/links.js";
import { type Producer, ValueNode, sourcesOf, upstreamOf } from "../graph/nodes.js";
import { runOwnedBy } from "../graph/owner.js";
import { batch, whenSettled } from "../graph/queue.js";
import { graph } from "../graph/state.js";
import { Supervisor, followsLater } from "../graph/supervisor.js";
import { isObject } from "../graph/values.js";
import { setCompute, write } from "../graph/write.js";
import { admitWrite, rescan } from "../objects/index.js";
import { plain } from "../operators/equality.js";
import { peekValue } from "../variable/node-info.js";
import { type Result, runGuarded } from "../variable/result.js";
import {
  type Load,
  type Sink,
  type State,
  type Step,
  advance,
  isLoading,
  stepFor,
} from "./states.js";

const machines = /* @__PURE__ */ new WeakMap<Producer, Machine>();

/** The effects that collect what a load reads as it starts. */
const starters = /* @__PURE__ */ new WeakSet<object>();

export class Machine {
  private readonly state: ValueNode;
  /** Holds the nodes that the last load read as it started. */
  private readonly inputs: ValueNode = new ValueNode([], undefined, undefined);
  private readonly plan: () => Step;
  private readonly supervisor: Supervisor;
  /** The last load that was started, and the effect that owns what it made. */
  private started: Load | undefined = undefined;
  private running: EffectNode | undefined = undefined;

  /** `plan` is tracked and starts nothing. It gives the step to take after each change. */
  constructor(plan: () => Step) {
    this.plan = plan;
    const compute = (previous: unknown): State => {
      for (const input of read(this.inputs) as Producer[]) runGuarded(() => read(input));
      return advance(previous as State | undefined, this.planned());
    };
    this.state = new ValueNode(undefined, compute, undefined);
    machines.set(this.state, this);
    followsLater.set(this.state, this.state);
    this.supervisor = new Supervisor(() => {
      this.read();
      this.syncLoad();
    });
    this.supervisor.addCleanup(() => {
      this.freeze();
      // A rollback would thaw the state, but cannot bring the effect back.
      whenSettled(() => this.freeze());
    });
    this.supervisor.start();
  }

  get disposed(): boolean {
    return this.supervisor.disposed;
  }

  read(): State {
    return read(this.state) as State;
  }

  peek(): State {
    return peekValue(this.state) as State;
  }

  dispose(): void {
    this.supervisor.dispose();
  }

  reload(): void {
    this.command(() => {
      const step = this.planned();
      return step.status === "loading" ? { ...step, status: "reloading" } : step;
    });
  }

  /** Takes a step that the user asked for. Unlike a change of params, it waits for no scheduler. */
  command(decide: () => Step): void {
    if (this.disposed) return;
    admitWrite();
    batch(() => {
      this.take(untracked(decide));
      whenSettled(() => this.syncLoad());
    });
  }

  /** Has a load that is starting, and waits for this one, start again when this one is replaced. */
  trackForLoad(): void {
    if (!starters.has(graph.consumer!)) return;
    const identity = ({ load, snapshot }: State): unknown => load ?? snapshot;
    read(new ValueNode(undefined, () => identity(this.read()), undefined));
  }

  /** Those that are loading, of this machine and all that its params come from. Tracked. */
  loadingUpstream(): Machine[] {
    // The read brings the links up to date.
    if (this.read().snapshot.status === "local") return [];
    return [...upstreamOf([this.state])]
      .flatMap((node) => machines.get(node) ?? [])
      .filter((machine) => isLoading(machine.read().snapshot.status));
  }

  private planned(): Step {
    const outcome = runGuarded(this.plan);
    return outcome.ok ? outcome.value : stepFor(outcome);
  }

  /** The step holds until something that the state depends on changes. Needs a batch. */
  private take(step: Step): void {
    const state = this.peek();
    write(this.state, advance(state, step));
    // The same object again may have been edited, as by a stream that adds to one array.
    if (!("data" in step) || step.isReported) return;
    if (isObject(step.data) && step.data === state.snapshot.data) rescan(step.data);
  }

  private wants(load: Load): boolean {
    return !this.disposed && this.peek().load === load;
  }

  /** Aborts the load that is no longer wanted, and starts the one that is. The caller holds a batch. */
  syncLoad(): void {
    const { load } = this.peek();
    if (load === this.started) return;
    this.started = load;
    this.running?.dispose();
    this.running = undefined;
    // Those who listen for the abort may have changed anything.
    if (load !== undefined && this.wants(load)) runOwnedBy(this.supervisor, () => this.start(load));
  }

  private start(load: Load): void {
    const controller = new AbortController();
    const context = { signal: controller.signal, previousStatus: this.peek().previousStatus };
    let ended = false;
    const sink = this.sinkFor(load, () => (ended = true));
    const running = new EffectNode(() => void load(context, sink));
    // What a finished load gave may still depend on its signal, as the body of a Response does.
    running.addCleanup(() => ended || controller.abort());
    this.running = running;
    starters.add(running);
    // Following nothing while it starts, the state is deaf to what the load itself writes.
    this.follow([]);
    running.start();
    // The effect only collects the reads. It is the state that must hear of their changes.
    const inputs = sourcesOf(running);
    const leadsBack = (nodes: Producer[]): boolean => upstreamOf(nodes).has(this.state);
    const isCycle = leadsBack(inputs);
    this.follow(isCycle ? inputs.filter((input) => !leadsBack([input])) : inputs);
    dropDependencies(running, undefined);
    if (isCycle) {
      const error = new CycleError("A resource depends on itself; read its handles with peek()");
      this.take({ status: "error", error });
    }
  }

  /** Changes what the state depends on, and leaves it as it is. */
  private follow(inputs: Producer[]): void {
    if (inputs.length === 0 && (this.inputs.value as Producer[]).length === 0) return;
    const state = this.peek();
    write(this.inputs, inputs);
    if (this.peek() !== state) write(this.state, state);
  }

  private sinkFor(load: Load, onEnd: () => void): Sink {
    let isOpen = true;
    const deliver = (outcome: Result<unknown> | undefined): void => {
      if (!isOpen || !this.wants(load)) return;
      if (outcome !== undefined) {
        const step = stepFor(outcome.ok ? runGuarded(() => plain(outcome.value)) : outcome);
        this.take({ ...step, load });
      } else if (isLoading(this.peek().snapshot.status)) {
        this.take({ status: "idle" });
      }
    };
    return {
      next: (value) => detached(() => deliver({ ok: true, value })),
      end: (last) =>
        detached(() => {
          deliver(last);
          isOpen = false;
          onEnd();
        }),
    };
  }

  /** Keeps the state as it is for good. A load that will never end leaves it idle. */
  private freeze(): void {
    const state = this.peek();
    setCompute(this.state, undefined);
    if (isLoading(state.snapshot.status)) this.take({ status: "idle" });
    // A copy wakes whoever waits for the resources that this one no longer follows.
    else write(this.state, { ...state });
  }
}

/**
 * Runs `job` as a batch. An effect's error that no handler takes is thrown from a microtask of its
 * own, where it cannot pass for a failure of the promise or the stream that brought the value.
 */
function detached(job: () => void): void {
  try {
    batch(() => untracked(job));
  } catch (error) {
    queueMicrotask(() => {
      throw error;
    });
  }
}
