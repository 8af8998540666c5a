// A control is two outputs. The first holds the input and is never replaced, so that it keeps the
// focus and the drag. The second carries each new state to the first.
//
// Where scripts do not run, as in an untrusted notebook, the input could only show an old value. So
// it is hidden until its script shows it, and the second output has the value as text until then.

import { runGuarded } from "../../variable/result.js";
import type { Bundle, Kernel } from "../kernel/deno.js";
import { type Answer, type Endpoint, openEndpoint } from "../kernel/server.js";
import { setWitness } from "../kernel/uncaught.js";
import { Refusal, isFor, outcomeOf } from "../outputs/outcome.js";
import { LiveOutput } from "../outputs/output.js";
import type { Piece } from "../outputs/placement.js";
import {
  type Appearance,
  type Connection,
  type ControlState,
  type Reply,
  announce,
  connect,
  fieldsOf,
} from "../page/control.js";
import { lookout } from "../page/frozen.js";
import { toolkit } from "../page/toolkit.js";
import { LOADING, withLoading } from "../reading/loading.js";
import { errorText } from "../text/cell-text.js";
import { ERROR_COLOUR, type Html, NO_MATH, markup, script } from "../text/html.js";

const ROW_STYLE = "display:flex;align-items:center;gap:0.8em;margin:0.2em 0;font-weight:normal";

/** What a control or a button is, apart from how it reaches the page. */
export interface Model extends Pick<Connection, "kind" | "trigger" | "isFormatted"> {
  readonly label: string;
  /** Tracked. `text` is the value, for where the input cannot be shown. */
  look(): Appearance & { readonly text?: string };
  /** What to do for a position, or undefined if the input could not have sent it. */
  actionFor(position: unknown): (() => unknown) | undefined;
}

function rowOf({ kind, label }: Model, element: Html): Html {
  const name =
    kind === "button"
      ? ""
      : markup`<span style="min-width:var(--signified-label,9em)">${label}</span>`;
  // What stands beside a slider must not move as its readout grows.
  const room = kind === "slider" ? 3 : kind === "range" ? 6 : 0;
  const content = markup`${name}${element}<output style="padding:0;min-width:${room}em"></output>`;
  // A label would pass clicks on to the first of several inputs.
  return kind === "range" || kind === "multi" || kind === "button"
    ? markup`<div role="group" aria-label="${label}" style="${ROW_STYLE}">${content}</div>`
    : markup`<label style="${ROW_STYLE};width:fit-content">${content}</label>`;
}

/** It is cheap, and the model can be replaced, so nothing is kept from one look to the next. */
function lookAt(model: Model): { seen: ReturnType<Model["look"]>; isLoading: boolean } {
  const { seen, isLoading, fault } = withLoading(() => {
    const outcome = runGuarded(() => model.look());
    return outcome.ok ? outcome.value : { error: errorText(outcome.error) };
  })();
  return { seen: fault ? { ...seen, error: errorText(fault) } : seen, isLoading };
}

export class Widget {
  private readonly id: string = crypto.randomUUID();
  private readonly endpoint: Endpoint;
  private readonly carrier: LiveOutput;
  private model: Model;
  private serial: number = 0;
  private edition: number = 0;
  private choices: string | undefined = undefined;
  /** An error that came some time after the last input, as from a debounced effect. */
  private lateError: string | undefined = undefined;
  private stopped: boolean = false;

  constructor(kernel: Kernel, model: Model, onEnd: () => void) {
    this.model = model;
    this.endpoint = openEndpoint(kernel, (position, query) => this.receive(position, query));
    this.carrier = new LiveOutput(
      kernel,
      () => this.carry(),
      () => {
        this.endpoint.close();
        this.stopped = true;
        this.carrier.redraw();
        onEnd();
      },
    );
  }

  /** One more copy. `model` looks like the last, but its choices may be new values. */
  piece(model: Model, element: Html, remarks: readonly string[]): Piece {
    this.model = model;
    const { id, endpoint, carrier } = this;
    const { kind, trigger, isFormatted } = model;
    const connection = { id, url: endpoint.url, kind, trigger, isFormatted };
    const notes = remarks.map((remark) => markup`<div role="note">${remark}</div>`);
    const messages = markup`<div style="color:${ERROR_COLOUR}">${notes}<div role="alert"></div></div>`;
    return {
      frame: markup`<div data-control="${id}" class="${NO_MATH}" hidden style="display:none">${rowOf(model, element)}${messages}</div>${script(connect, connection, fieldsOf, toolkit)}${lookout()}`,
      hasSlots: false,
      fill() {
        // The page tells a saved state from a new one by its age.
        carrier.redraw();
        return [carrier.show()];
      },
    };
  }

  dispose(): void {
    this.carrier.dispose();
  }

  private state(): { state: ControlState; text: string } {
    const { seen, isLoading } = lookAt(this.model);
    const { text, ...appearance } = seen;
    if (appearance.choices !== undefined && appearance.choices !== this.choices) {
      this.choices = appearance.choices;
      this.edition++;
    }
    const { edition, stopped } = this;
    const error = (isLoading ? undefined : appearance.error) ?? this.lateError;
    const readout = isLoading ? LOADING : appearance.readout;
    const serial = ++this.serial;
    return {
      state: { ...appearance, readout, error, serial, edition, stopped, madeAt: Date.now() },
      text: [this.model.label, text ?? error].filter(Boolean).join(": "),
    };
  }

  private carry(): Bundle {
    const { state, text } = this.state();
    const html = markup`<div data-text-of="${this.id}" class="${NO_MATH}">${text}</div>${script(announce, this.id, state)}`;
    return { "text/html": html.source, "text/plain": text };
  }

  private async receive(position: unknown, query: URLSearchParams): Promise<Answer> {
    this.lateError = undefined;
    setWitness((error) => {
      this.lateError = errorText(error);
      this.carrier.redraw();
    });
    const { status, refusal } = await outcomeOf(() => this.act(position, query));
    this.carrier.redraw();
    const body: Reply = { state: this.state().state, refusal };
    return { status, body };
  }

  private act(position: unknown, query: URLSearchParams): unknown {
    if (!isFor(this.state().state.edition, query)) {
      throw new Refusal(409, "The choices have just changed. Choose again");
    }
    const action = this.model.actionFor(position);
    if (action === undefined) throw new Refusal(422, "That value does not fit this control");
    return action();
  }
}
