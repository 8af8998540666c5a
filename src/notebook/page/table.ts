// The half of a table that runs in the browser. It adds the buttons, so a still page has none.

import type { Address, toolkit } from "./toolkit.js";

export type Turn = "first" | "previous" | "next" | "last";

/** What a table posts: the name of a column to sort by, a turn of the page, or a row's place on it. */
export type TableInput = { sort: string } | { turn: Turn } | { select: number };

export interface TableAbilities {
  readonly columns: readonly string[];
  /** Counted from 0. */
  readonly page: number;
  readonly pages: number;
  readonly selects: boolean;
}

export function connectTable(
  address: Address,
  { columns, page, pages, selects }: TableAbilities,
  tools: typeof toolkit,
): void {
  const { connectDrawing, keepKeys } = tools();
  connectDrawing(address, (root, send: (input: TableInput) => unknown) => {
    const buttonFor = (input: TableInput, name: string, text: string): HTMLButtonElement => {
      const button = document.createElement("button");
      button.type = "button";
      button.textContent = text;
      button.onclick = (event) => (event.stopPropagation(), void send(input));
      keepKeys(button, `${address.id} ${name}`);
      return button;
    };

    root.querySelectorAll("th").forEach((heading, at) => {
      const button = buttonFor({ sort: columns[at] }, `column ${at}`, heading.textContent!);
      heading.replaceChildren(button);
      heading.style.cursor = "pointer";
      heading.onclick = () => button.click();
      heading.onmousedown = (event) => (event.preventDefault(), button.focus());
    });

    const turns: [Turn, string, boolean][] = [
      ["first", "«", page > 0],
      ["previous", "‹", page > 0],
      ["next", "›", page < pages - 1],
      ["last", "»", page < pages - 1],
    ];
    const pager = turns.map(([turn, sign, isPossible]) => {
      const button = buttonFor({ turn }, turn, sign);
      button.title = button.ariaLabel = `${turn[0].toUpperCase()}${turn.slice(1)} page`;
      // A button that is really disabled would lose the focus.
      button.ariaDisabled = String(!isPossible);
      return button;
    });
    if (pages > 1) root.querySelector("caption")!.prepend(...pager);

    const rows = selects ? [...root.querySelectorAll<HTMLElement>("tbody tr")] : [];
    const entry = rows.find((row) => row.ariaSelected === "true") ?? rows[0];
    rows.forEach((row, at) => {
      // The rows are one stop for the Tab key, and the arrows go from one to the next.
      row.tabIndex = row === entry ? 0 : -1;
      keepKeys(row, `${address.id} row ${at}`);
      row.onclick = () => void send({ select: at });
      row.onkeydown = (event) => {
        const places: Record<string, number> = {
          ArrowUp: at - 1,
          ArrowDown: at + 1,
          Home: 0,
          End: rows.length - 1,
        };
        if (event.key === "Enter" || event.key === " ") row.click();
        else if (event.key in places) rows[places[event.key]]?.focus();
        else return;
        event.preventDefault();
      };
    });
  });
}
