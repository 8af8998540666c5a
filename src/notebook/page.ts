// The half of a control that runs in the browser. These functions are sent as source, so they use
// nothing from outside themselves.

/** What an element holds: a slider's number, a select's index, a tick, or text. */
export type Position = number | boolean | string;

/** What the kernel tells the page, both by an output and in answer to a request. */
export interface ControlState {
  /** Grows with each state, since the two routes can overtake each other. */
  readonly serial: number;
  readonly position?: Position | undefined;
  /** The value as text, where the element alone does not tell it. */
  readonly readout?: string | undefined;
  readonly error?: string | undefined;
  readonly stopped?: boolean;
}

/** Has each new copy of the control `id` send its input to `url`, and listen for states. */
export function connect(id: string, url: string): void {
  for (const root of document.querySelectorAll<HTMLElement>(`[data-control="${id}"]`)) {
    if (root.dataset.connected) continue;
    root.dataset.connected = "yes";
    const input = root.querySelector<HTMLInputElement | HTMLSelectElement>("input, select")!;
    const readout = root.querySelector("output")!;
    const alert = root.querySelector('[role="alert"]')!;
    const isSlider = input.type === "range";
    const kinds: Record<string, string> = {
      range: "valueAsNumber",
      checkbox: "checked",
      text: "value",
    };
    const property = kinds[input.type] ?? "selectedIndex";
    let state: ControlState = { serial: 0 };
    let refusal: string | undefined;
    let isSending = false;
    let hasMoved = false;

    const accept = (next: ControlState): void => {
      if (next.serial > state.serial) state = next;
      // While the user is ahead of the kernel, its echo would drag the input back.
      if (isSending) return;
      if (state.position !== undefined && Reflect.get(input, property) !== state.position) {
        Reflect.set(input, property, state.position);
      }
      input.disabled = state.stopped ?? false;
      readout.textContent = state.readout ?? "";
      alert.textContent = state.error ?? refusal ?? "";
    };

    // One request at a time, each with the newest position: they cannot arrive out of order.
    const send = async (): Promise<void> => {
      isSending = true;
      while (hasMoved) {
        hasMoved = false;
        try {
          const body = JSON.stringify(Reflect.get(input, property));
          const response = await fetch(url, { method: "POST", body });
          const answer = (await response.json()) as { state: ControlState; refusal?: string };
          refusal = answer.refusal;
          accept(answer.state);
        } catch {
          refusal = "Cannot reach the kernel. If it was restarted, run this cell again.";
        }
      }
      isSending = false;
      accept(state);
    };

    root.addEventListener("state", (event) => {
      refusal = undefined;
      accept((event as CustomEvent<ControlState>).detail);
    });
    input.addEventListener("input", () => {
      if (isSlider) readout.textContent = input.value;
      hasMoved = true;
      if (!isSending) void send();
    });
  }
}

/** Hands `state` to every copy of the control `id`. */
export function announce(id: string, state: ControlState): void {
  for (const root of document.querySelectorAll(`[data-control="${id}"]`)) {
    root.dispatchEvent(new CustomEvent("state", { detail: state }));
  }
}
