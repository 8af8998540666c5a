// A React grid of 2,000 freight orders: search, sort, totals, editing, refetching, undo and saved
// settings. Run: npx tsx --tsconfig examples/tsconfig.json examples/orders-grid/server.tsx
//
// The routes are real US flights, from the U.S. Bureau of Transportation Statistics by way of
// vega-datasets. The prices are made up from their distances.

import { readFileSync } from "node:fs";
import { type IncomingMessage, createServer } from "node:http";
import { json } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { renderToString } from "react-dom/server";
import { signal } from "signified-ts";
import { Grid } from "./grid.js";
import { type Order, createDesk, createView, defaultSettings } from "./model.js";

const STYLE = `
  body { font: 15px system-ui; max-width: 34rem; margin: 2rem auto }
  nav, ul { display: flex; gap: 0.75rem; padding: 0; list-style: none }
  table { width: 100%; border-collapse: collapse }
  th, td { padding: 0.2rem 0.5rem; border-bottom: 1px solid #ddd; text-align: left }
  th button { all: unset; cursor: pointer }
  th button:focus-visible { outline: auto }
  td input { width: 5rem; text-align: right }
  [aria-sort=ascending] button::after { content: " ▲" / "" }
  [aria-sort=descending] button::after { content: " ▼" / "" }`;

const file = new URL("../data/flights-5k.json", import.meta.resolve("vega-datasets"));
const flights: { origin: string; destination: string; distance: number }[] = JSON.parse(
  readFileSync(file, "utf8"),
);

function orderFor(index: number): Order {
  const { origin, destination, distance } = flights[index % flights.length];
  const status = index % 3 === 0 ? "open" : "shipped";
  return { id: index + 1, from: origin, to: destination, status, price: Math.ceil(distance / 4) };
}

const orders = Array.from({ length: 2000 }, (_, index) => orderFor(index));

function page(): string {
  const desk = createDesk(structuredClone(orders));
  const view = createView(desk.orders, signal(defaultSettings()));
  const main = renderToString(
    <main data-orders={JSON.stringify(orders)}>
      <Grid desk={desk} first={view} saved={view} />
    </main>,
  );
  desk.history.dispose();
  return `<!doctype html><html lang="en"><title>Orders</title><link rel="icon" href="data:," />
    <style>${STYLE}</style>${main}<script type="module" src="/client.js"></script></html>`;
}

/** Takes the client's prices. Each time, one more order has come in. */
async function exchange(request: IncomingMessage): Promise<string> {
  const prices = new Map(Object.entries(Object(await json(request))));
  for (const order of orders) {
    const price = prices.get(String(order.id));
    if (typeof price === "number" || price === null) order.price = price;
  }
  orders.push(orderFor(orders.length));
  return JSON.stringify(orders);
}

const entryPoints = [fileURLToPath(new URL("client.tsx", import.meta.url))];
const script = buildSync({ entryPoints, bundle: true, format: "esm", write: false }).outputFiles[0];

const server = createServer(async (request, response) => {
  const send = (status: number, type: string, body: string) =>
    response.writeHead(status, { "content-type": `${type}; charset=utf-8` }).end(body);
  const route = `${request.method} ${request.url}`;
  try {
    if (route === "GET /") send(200, "text/html", page());
    else if (route === "GET /client.js") send(200, "text/javascript", script.text);
    else if (route === "POST /orders") send(200, "application/json", await exchange(request));
    else send(404, "text/plain", "Not found");
  } catch (error) {
    send(500, "text/plain", String(error));
  }
});

server.listen(Number(process.env.PORT ?? 3000), "127.0.0.1", () => {
  const address = server.address();
  if (typeof address === "object") console.log(`http://127.0.0.1:${address?.port}/`);
});
