// A control is two outputs. The first holds the input and is never replaced, so that it keeps the
// focus and the drag. The second shows nothing, and carries each new value to the first.

import { nameOf } from "../graph/names.js";
import type { Producer } from "../graph/nodes.js";
import { type Stoppable, stoppable } from "../graph/owner.js";
import { type Handle, isHandle, reject } from "../graph/values.js";
import { Access, infoOf, isSignalNode, nodeOf, peekValue } from "../variable/node-info.js";
import { runGuarded } from "../variable/result.js";
import { accessOf, readOnlyError } from "../forwarding/access.js";
import type { Readable } from "../types/core.js";
import type { Signal } from "../api/handles.js";
import { type Bundle, type Kernel, findKernel } from "./deno.js";
import { printOnChange } from "./display.js";
import { type Html, NO_MATH, markup, script } from "./html.js";
import { type ControlOptions, type Input, inputFor } from "./inputs.js";
import { LiveOutput, receipt } from "./output.js";
import { type ControlState, announce, connect } from "./page.js";
import { ERROR_COLOUR, errorText } from "./render.js";
import { type Endpoint, type Receiver, openEndpoint } from "./server.js";
import { cellText } from "./table.js";

const ROW_STYLE = "display:flex;align-items:center;gap:0.8em;margin:0;font-weight:normal";

/** Each handle's controls, by their looks. A cell that is run again finds its control here. */
const controls = new WeakMap<Handle, Map<string, Control>>();

class Control {
  input: Input;
  private readonly handle: Handle;
  private readonly id: string = crypto.randomUUID();
  private readonly endpoint: Endpoint;
  private readonly carrier: LiveOutput;
  private serial: number = 0;

  constructor(kernel: Kernel, handle: Handle, input: Input, onEnd: () => void) {
    this.handle = handle;
    this.input = input;
    this.endpoint = openEndpoint(kernel, (position) => this.receive(position));
    this.carrier = new LiveOutput(
      kernel,
      async () => this.carry(this.state()),
      () => {
        this.endpoint.close();
        this.carrier.replace(this.carry({ ...this.state(), stopped: true }));
        onEnd();
      },
    );
  }

  show(row: Html): void {
    const { id, endpoint } = this;
    const html = markup`<div data-control="${id}" class="${NO_MATH}">${row}</div>${script(connect, id, endpoint.url)}`;
    this.carrier.showAfter({ "text/html": html.source, "text/plain": "A control, in a browser" });
  }

  dispose(): void {
    this.carrier.dispose();
  }

  private carry(state: ControlState): Bundle {
    return { "text/html": script(announce, this.id, state).source };
  }

  private state(): ControlState {
    const serial = ++this.serial;
    try {
      const { value } = this.handle;
      return { serial, ...this.input.describe(value) };
    } catch (error) {
      return { serial, error: errorText(error) };
    }
  }

  private receive(position: unknown): ReturnType<Receiver> {
    const answer = (status: number, refusal?: string): ReturnType<Receiver> => ({
      status,
      body: { state: this.state(), refusal },
    });
    const parsed = this.input.parse(position);
    if (parsed === undefined) return answer(422, "That value does not fit this control");
    const outcome = runGuarded(() => (this.handle.value = parsed.value));
    return outcome.ok ? answer(200) : answer(500, errorText(outcome.error));
  }
}

function isAssignable(node: Producer): boolean {
  const info = infoOf(node);
  if (info?.origin?.kind === "member") return accessOf(info.origin.parent) === Access.Writable;
  return isSignalNode(node) || info?.assign !== undefined;
}

function defaultLabel(node: Producer): string {
  const origin = infoOf(node)?.origin;
  const key = origin?.kind === "member" ? origin.key : "";
  return nameOf(node) ?? (isHandle(key) ? "" : cellText(key));
}

/**
 * Shows an input that is bound to `target` both ways: a slider for a number, a checkbox for a
 * boolean, a text box for a string, or a select of `choices`. The browser must be able to reach
 * the kernel at 127.0.0.1. Outside a notebook it prints the value, as `display` does.
 *
 * @example
 * const rate = signal(0.05, { name: "rate" });
 * control(rate, { min: 0, max: 0.2, step: 0.01 });
 */
export function control<T>(
  target: Readable<T> & Pick<Signal<unknown>, "mutate">,
  options: ControlOptions<NoInfer<T>> = {},
): Stoppable {
  if (!isHandle(target)) reject("control's first argument", "a signal or a member of one", target);
  const node = nodeOf(target);
  if (!isAssignable(node)) throw readOnlyError("make a control", node);
  const input = inputFor(peekValue(node), options);
  const { label = defaultLabel(node) } = options;
  if (typeof label !== "string") reject("The label option", "a string", label);
  const kernel = findKernel();
  if (kernel === undefined) return printOnChange(target);

  const row = markup`<label style="${ROW_STYLE}"><span style="min-width:9em">${label}</span>${input.element}<output style="padding:0"></output><span role="alert" style="color:${ERROR_COLOUR}"></span></label>`;
  const existing = controls.get(target) ?? new Map<string, Control>();
  const shown =
    existing.get(row.source) ??
    new Control(kernel, target, input, () => existing.delete(row.source));
  controls.set(target, existing.set(row.source, shown));
  // The same labels may now stand for other choices.
  shown.input = input;
  shown.show(row);
  return receipt(stoppable(() => shown.dispose()));
}
