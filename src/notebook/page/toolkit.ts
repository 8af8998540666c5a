// What the scripts of all pieces share. The functions of this folder run in the browser. They are sent
// as source, so they use nothing from outside themselves, and are handed each other as arguments.

/** How a drawing reaches the kernel. One that has stopped has only its id. */
export interface Address {
  readonly id: string;
  readonly url?: string;
  readonly edition?: number;
}

/** What outlasts the redrawing of an output. */
interface Memory {
  focused?: HTMLElement | undefined;
  /** For each drawing, its last request and why that failed. */
  readonly requests: Map<string, Promise<void>>;
  readonly refusals: Map<string, string | undefined>;
}

export interface Toolkit {
  /** The page is an export, which has no kernel. */
  readonly isStill: boolean;
  /** Has Jupyter leave `element` its keys. After a redraw, `refocus` finds it again by `name`. */
  keepKeys(element: HTMLElement, name: string): void;
  /** If a redraw has taken away the element that had the focus, gives that to its heir in `root`. */
  refocus(root: Element): void;
  /** Gives the kernel's answer, or a refusal alone if there is none. */
  post<Reply>(
    url: string,
    edition: number | undefined,
    body: unknown,
  ): Promise<Partial<Reply> & { refusal?: string }>;
  /** Calls `setUp` for each new copy of a drawing that takes input, with a way to send that. */
  connectDrawing(
    address: Address,
    setUp: (root: HTMLElement, send: (body: unknown) => Promise<void>) => void,
  ): void;
}

export function toolkit(): Toolkit {
  const UNREACHABLE =
    "Cannot reach the kernel. If it was restarted, run all cells again. If not, the browser may " +
    "be blocking this page's requests to 127.0.0.1, or the kernel is on another machine.";
  const ACCENT = "var(--jp-brand-color1,#1976d2)";
  const STYLE = `
    .signified-row,.signified-column{display:flex;gap:.6em 2em}
    .signified-row{flex-wrap:wrap;align-items:center;--signified-label:0;--signified-track:12em}
    .signified-row:has(.signified-column,[data-slot] :is(table,svg,img)){align-items:start}
    .signified-row>*{max-width:100%}
    .signified-row>:has(.signified-text>p){flex:1 1 16em}
    .signified-column{flex-direction:column;--signified-label:9em}
    [data-slot] .signified-text>:first-child{margin-top:0}
    div.signified-text>:last-child{margin-bottom:0}
    [data-jp-theme-light=false] [data-control]{color-scheme:dark}
    [data-control] :is(input,select,button){font:inherit;accent-color:${ACCENT}}
    [data-control] :is(input,select):disabled{color:inherit;opacity:1}
    div[data-drawing] table{margin:0;font-variant-numeric:tabular-nums}
    [data-drawing] button{all:unset;cursor:pointer}
    [data-drawing] button:hover{color:${ACCENT}}
    [data-drawing] :focus-visible{outline:2px solid ${ACCENT};outline-offset:-1px}
    [data-drawing] caption{padding:.2em .5em}
    [data-drawing] caption button{padding:0 .4em;font-size:1.4em}
    [data-drawing] caption button:last-of-type{margin-right:.3em}
    [data-drawing] button[aria-disabled=true]{opacity:.3;cursor:default;color:inherit}
    [data-drawing] [aria-sort]::after{content:"\\a0↑"}
    [data-drawing] [aria-sort=descending]::after{content:"\\a0↓"}
    [data-drawing] tr[tabindex]{cursor:pointer}
    [data-drawing] [aria-selected=true] td{background:color-mix(in srgb,${ACCENT} 30%,transparent)}
    [data-drawing] [aria-selected=true] td:first-child{box-shadow:inset 3px 0 ${ACCENT}}`;

  const MEMORY = Symbol.for("signified-ts.page");
  const page = window as { [MEMORY]?: Memory };
  if (page[MEMORY] === undefined)
    document.head.appendChild(document.createElement("style")).append(STYLE);
  const memory: Memory = (page[MEMORY] ??= { requests: new Map(), refusals: new Map() });

  const tools: Toolkit = {
    // A front end adds outputs to a page that has loaded. In an export they are part of the file.
    isStill: document.readyState === "loading",

    keepKeys(element, name) {
      // JupyterLab's shortcuts test the focused element first, so a wrapper cannot say this for it.
      element.setAttribute("data-lm-suppress-shortcuts", "");
      element.dataset.focus = name;
      element.onfocus = () => (memory.focused = element);
      // An element that is being taken away may hear this too.
      element.onblur = () =>
        queueMicrotask(() => {
          if (element.isConnected && memory.focused === element) memory.focused = undefined;
        });
    },

    refocus(root) {
      const { focused } = memory;
      if (!focused || focused.isConnected || document.activeElement !== document.body) return;
      const heir = root.querySelector<HTMLElement>(`[data-focus="${focused.dataset.focus}"]`);
      heir?.focus({ preventScroll: true });
    },

    async post(url, edition, body) {
      try {
        const request = { method: "POST", body: JSON.stringify(body) };
        return await (await fetch(`${url}?edition=${edition}`, request)).json();
      } catch {
        return { refusal: UNREACHABLE };
      }
    },

    connectDrawing({ id, url, edition }, setUp) {
      if (url === undefined || tools.isStill) return;
      const { requests, refusals } = memory;
      const copies = (): HTMLElement[] => [
        ...document.querySelectorAll<HTMLElement>(`[data-drawing="${id}"]`),
      ];
      const showRefusal = (root: HTMLElement): void => {
        root.querySelector(":scope > [role=alert]")!.textContent = refusals.get(id) ?? "";
      };
      const send = (body: unknown): Promise<void> => {
        // One request at a time, so that they cannot arrive out of order.
        const request = Promise.resolve(requests.get(id)).then(async () => {
          refusals.set(id, (await tools.post(url, edition, body)).refusal);
          copies().forEach(showRefusal);
        });
        requests.set(id, request);
        return request;
      };
      for (const root of copies()) {
        // A copy in an output that has not run its script yet may be of another edition.
        if (root.dataset.connected || root.dataset.edition !== String(edition)) continue;
        root.dataset.connected = "yes";
        setUp(root, send);
        showRefusal(root);
        tools.refocus(root);
      }
    },
  };
  return tools;
}
