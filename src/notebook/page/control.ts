// The half of a control that runs in the browser.

import type { toolkit } from "./toolkit.js";

export type InputKind =
  "slider" | "number" | "date" | "range" | "checkbox" | "text" | "select" | "multi" | "button";

/** What an input holds: a number, a select's index, a tick, text, a day, or several numbers. */
export type Position = number | boolean | string | readonly number[] | null;

/** How an input looks at one moment. */
export interface Appearance {
  readonly position?: Position | undefined;
  /** The value as text, where the element alone does not tell it. */
  readonly readout?: string | undefined;
  /** The attributes `min`, `max` and `step`, if they can change. */
  readonly bounds?: Readonly<Record<string, string | number>> | undefined;
  /** The HTML of the choices, if they can change. */
  readonly choices?: string | undefined;
  readonly error?: string | undefined;
}

/** What the kernel tells the page, both by an output and in answer to a request. */
export interface ControlState extends Appearance {
  /** Grows with each state, since the two routes can overtake each other. */
  readonly serial: number;
  /** Grows when the choices change, after which an index means something else. */
  readonly edition: number;
  readonly madeAt: number;
  readonly stopped?: boolean;
}

/** The answer to an input. */
export interface Reply {
  readonly state: ControlState;
  readonly refusal: string | undefined;
}

export interface Connection {
  readonly id: string;
  readonly url: string;
  readonly kind: InputKind;
  /** The event at which the input is sent. */
  readonly trigger: "input" | "change" | "click";
  /** Only the kernel can make the readout. */
  readonly isFormatted?: boolean;
}

interface Fields {
  /** Undefined while a box holds something that is no value, such as half a date. */
  read(): Position | undefined;
  write(position: never): void;
  /** Called as the user moves `field`. Gives the readout, if there is one. */
  moved?(field: HTMLInputElement): string;
}

/** Reads and writes the elements under `root`. */
export function fieldsOf(root: HTMLElement, kind: InputKind): Fields {
  const all = (): HTMLInputElement[] => [
    ...root.querySelectorAll<HTMLInputElement>("input, select"),
  ];
  const [first, second] = all();
  const property = (name: string): Fields => ({
    read: () => (first.validity.valid ? (Reflect.get(first, name) as Position) : undefined),
    // Writing what is already there would move the caret.
    write: (position) =>
      Reflect.get(first, name) === position || Reflect.set(first, name, position),
  });
  const kinds: Record<InputKind, Fields> = {
    slider: { ...property("valueAsNumber"), moved: () => first.value },
    number: property("valueAsNumber"),
    date: property("value"),
    text: property("value"),
    checkbox: property("checked"),
    select: property("selectedIndex"),
    range: {
      read: () => [first.valueAsNumber, second.valueAsNumber],
      write: (pair: number[]) => ([first.valueAsNumber, second.valueAsNumber] = pair),
      moved(field) {
        const other = field === first ? second : first;
        if (first.valueAsNumber > second.valueAsNumber) field.value = other.value;
        return `${first.value} to ${second.value}`;
      },
    },
    multi: {
      read: () => all().flatMap((box, at) => (box.checked ? [at] : [])),
      write: (ticked: number[]) => all().forEach((box, at) => (box.checked = ticked.includes(at))),
    },
    button: { read: () => null, write() {} },
  };
  return kinds[kind];
}

/** Shows each new copy of a control, has it send its input to the kernel, and listen for states. */
export function connect(
  { id, url, kind, trigger, isFormatted }: Connection,
  bind: typeof fieldsOf,
  tools: typeof toolkit,
): void {
  const { isStill, keepKeys, post, refocus } = tools();
  const awaitsReadout = isFormatted && trigger === "input";
  const CUT_OFF =
    "The outputs no longer follow, since the page was reloaded or reopened. Run all cells again.";
  /** How long an update may take to come by way of Jupyter, once the kernel has sent it. */
  const PATIENCE_MS = 3000;

  for (const root of document.querySelectorAll<HTMLElement>(`[data-control="${id}"]`)) {
    if (root.dataset.connected) continue;
    root.dataset.connected = "yes";
    root.hidden = false;
    root.style.display = "";
    // Without a `min`, a box would count its steps from this attribute.
    if (kind === "number" || kind === "date") root.querySelector("input")!.removeAttribute("value");
    const fields = bind(root, kind);
    const readout = root.querySelector("output")!;
    const alert = root.querySelector('[role="alert"]')!;
    let state: ControlState = { serial: 0, edition: 0, madeAt: 0 };
    let shownEdition: number | undefined;
    /** Why the last input failed. It stays until the next one. */
    let refusal: string | undefined;
    /** The control's own output gets no updates. */
    let isDeaf = false;
    let updatesHeard = 0;
    let hasSent = false;
    let isEditing = false;
    /** The first is on its way. */
    const queue: { position: Position; edition: number | undefined }[] = [];

    const paint = (): void => {
      alert.textContent = state.error ?? refusal ?? (isDeaf ? CUT_OFF : "");
      if (awaitsReadout) readout.textContent = state.readout ?? "";
      // While the user is ahead of the kernel, its echo would drag the input back.
      if (queue.length > 0 || isEditing) return;
      if (state.choices !== undefined && state.edition !== shownEdition) {
        root.querySelector("[data-choices]")!.innerHTML = state.choices;
      }
      shownEdition = state.edition;
      root.querySelectorAll<HTMLElement>("input, select, button").forEach((field, at) => {
        Object.assign(field, state.bounds, { disabled: isStill || (state.stopped ?? false) });
        keepKeys(field, `${id} ${at}`);
      });
      refocus(root);
      if (state.position !== undefined) fields.write(state.position as never);
      readout.textContent = state.readout ?? "";
    };

    const accept = (next: ControlState): void => {
      if (next.serial > state.serial) state = next;
      paint();
    };

    // The kernel updates the control's own output with each input. If that is lost, so are the rest.
    const expectUpdateAfter = (heard: number): void => {
      setTimeout(() => {
        if (updatesHeard > heard) return;
        isDeaf = true;
        paint();
      }, PATIENCE_MS);
    };

    // One request at a time, so that they cannot arrive out of order.
    const drain = async (): Promise<void> => {
      for (; queue.length > 0; queue.shift()) {
        const [{ position, edition }] = queue;
        const heard = updatesHeard;
        const reply = await post<Reply>(url, edition, position);
        refusal = reply.refusal;
        if (reply.state === undefined) continue;
        accept(reply.state);
        expectUpdateAfter(heard);
      }
      paint();
    };

    const send = (field: HTMLInputElement): void => {
      const position = fields.read();
      if (position === undefined) {
        const isUnfinished = field.validity.badInput || field.validity.valueMissing;
        refusal = isUnfinished ? undefined : field.validationMessage;
        return paint();
      }
      refusal = undefined;
      isEditing = false;
      hasSent = true;
      // Every click counts, but only the newest position does.
      if (kind !== "button") queue.splice(1);
      if (queue.push({ position, edition: shownEdition }) === 1) void drain();
    };

    const endEditing = (): void => {
      isEditing = false;
      paint();
    };

    root.addEventListener("state", (event) => {
      const next = (event as CustomEvent<ControlState>).detail;
      updatesHeard++;
      // A state that is older than the page comes from the saved file, which keeps no display ids.
      isDeaf = !isStill && !hasSent && !next.stopped && next.madeAt < performance.timeOrigin;
      accept(next);
    });
    if (isStill) continue;
    root.addEventListener("input", ({ target }) => {
      isEditing = true;
      const text = fields.moved?.(target as HTMLInputElement);
      if (text !== undefined && !awaitsReadout) readout.textContent = text;
    });
    (root.querySelector("button") ?? root).addEventListener(trigger, ({ target }) =>
      send(target as HTMLInputElement),
    );
    root.addEventListener("focusout", endEditing);
    // A drag that ends where it began has no `change`.
    if (fields.moved) root.addEventListener("pointerup", () => setTimeout(endEditing));
  }
}

/** Hands `state` to every copy of the control `id`, which then takes the place of its text. */
export function announce(id: string, state: ControlState): void {
  for (const root of document.querySelectorAll(`[data-control="${id}"][data-connected]`)) {
    root.dispatchEvent(new CustomEvent("state", { detail: state }));
    for (const text of document.querySelectorAll(`[data-text-of="${id}"]`)) text.remove();
  }
}
