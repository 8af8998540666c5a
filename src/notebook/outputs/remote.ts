// The way back from a drawing that takes input, such as a table, to the kernel.

import { read } from "../../graph/evaluate.js";
import { ValueNode } from "../../graph/nodes.js";
import { batch } from "../../graph/queue.js";
import { write } from "../../graph/write.js";
import type { Kernel } from "../kernel/deno.js";
import { type Answer, type Endpoint, openEndpoint } from "../kernel/server.js";
import type { Address } from "../page/toolkit.js";
import { ERROR_COLOUR, type Html, NO_MATH, markup } from "../text/html.js";
import { isFor, outcomeOf } from "./outcome.js";

/** What makes the drawings of one live output. */
export interface Drawer {
  /** Tracked. Gives a value to show. */
  look(): unknown;
  /** Acts on what the page posted, or throws. `isCurrent` tells that the page showed this edition. */
  receive(posted: unknown, isCurrent: boolean): void;
}

export class Remote {
  private readonly id: string = crypto.randomUUID();
  private readonly isOpen: ValueNode = new ValueNode(true, undefined, undefined);
  private endpoint: Endpoint | undefined = undefined;
  private edition: number = 0;
  private meaning: string | undefined = undefined;

  /** `flush` brings the drawing up to date. */
  constructor(
    private readonly kernel: Kernel,
    private readonly receive: Drawer["receive"],
    private readonly flush: () => void,
  ) {}

  /** Tracked. A new edition begins when the `meaning` of a place in the drawing changes. */
  address(meaning: unknown): Address {
    const { id } = this;
    if (!read(this.isOpen)) return { id };
    this.endpoint ??= openEndpoint(this.kernel, (posted, query) => this.answer(posted, query));
    const text = JSON.stringify(meaning);
    if (text !== this.meaning) this.edition++;
    this.meaning = text;
    return { id, url: this.endpoint.url, edition: this.edition };
  }

  close(): void {
    this.endpoint?.close();
    batch(() => write(this.isOpen, false));
  }

  private async answer(posted: unknown, query: URLSearchParams): Promise<Answer> {
    const { status, refusal } = await outcomeOf(() => {
      this.flush();
      this.receive(posted, isFor(this.edition, query));
      this.flush();
    });
    return { status, body: { refusal } };
  }
}

/** `content` as the page's `connectDrawing` expects it, with the script that calls that. */
export function withInput({ id, edition }: Address, content: Html, connect: Html): string {
  const alert = markup`<div role="alert" class="${NO_MATH}" style="color:${ERROR_COLOUR}"></div>`;
  return markup`<div data-drawing="${id}" data-edition="${edition ?? ""}">${content}${alert}</div>${connect}`
    .source;
}
