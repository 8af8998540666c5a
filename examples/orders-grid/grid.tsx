// Each component reads only what it shows, so an edit renders one line of the table.

import { memo, useState } from "react";
import { useValue } from "signified-ts/react";
import type { Row } from "signified-ts/rows";
import type { Desk, Order, View } from "./model.js";

const COLUMNS = ["id", "from", "to", "status", "price"] as const;

/** The server knows no saved settings, so the page hydrates with `first` and then shows `saved`. */
export function Grid({ desk, first, saved }: { desk: Desk; first: View; saved: View }) {
  const view = useValue(saved, { server: first });
  return (
    <>
      <Toolbar desk={desk} view={view} />
      <Totals view={view} />
      <table>
        <Headings view={view} />
        <Lines desk={desk} view={view} />
      </table>
    </>
  );
}

function Lines({ desk, view }: { desk: Desk; view: View }) {
  const ids = useValue(view.ids);
  return (
    <tbody>
      {ids.map((id) => (
        <Line key={id} row={desk.orders.get(id)} />
      ))}
    </tbody>
  );
}

const Line = memo(function Line({ row }: { row: Row<Order> }) {
  const order = useValue(row);
  if (order === undefined) return null;
  return (
    <tr>
      <td>{order.id}</td>
      <td>{order.from}</td>
      <td>{order.to}</td>
      <td>{order.status}</td>
      <td>
        <input
          type="number"
          aria-label={`Price of order ${order.id}`}
          value={order.price ?? ""}
          onChange={({ target }) => row.price.set(target.value ? target.valueAsNumber : null)}
        />
      </td>
    </tr>
  );
});

function Headings({ view: { settings } }: { view: View }) {
  const column = useValue(settings.column);
  const descending = useValue(settings.descending);
  const sortBy = (name: keyof Order) =>
    settings.update((now) => ({
      ...now,
      column: name,
      descending: name === column && !descending,
    }));
  const direction = descending ? "descending" : "ascending";
  return (
    <thead>
      <tr>
        {COLUMNS.map((name) => (
          <th key={name} aria-sort={name === column ? direction : undefined}>
            <button onClick={() => sortBy(name)}>{name}</button>
          </th>
        ))}
      </tr>
    </thead>
  );
}

function Totals({ view }: { view: View }) {
  return (
    <ul aria-label="Totals">
      {useValue(view.totals).map(({ key, count, price }) => (
        <li key={key}>{`${count} ${key}: $${price.toLocaleString("en")}`}</li>
      ))}
    </ul>
  );
}

function Toolbar({ desk: { history, refetch }, view: { settings } }: { desk: Desk; view: View }) {
  const [problem, setProblem] = useState("");
  const onRefetch = () =>
    refetch().then(
      () => setProblem(""),
      (error) => setProblem(String(error)),
    );
  return (
    <nav>
      <input
        type="search"
        placeholder="Airport"
        value={useValue(settings.search)}
        onChange={({ target }) => settings.search.set(target.value)}
      />
      <button onClick={onRefetch}>Refetch</button>
      <button disabled={!useValue(history.canUndo)} onClick={() => history.undo()}>
        Undo
      </button>
      <button disabled={!useValue(history.canRedo)} onClick={() => history.redo()}>
        Redo
      </button>
      <span role="alert">{problem}</span>
    </nav>
  );
}
