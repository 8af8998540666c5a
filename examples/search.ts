// Search as you type: keystrokes are debounced, a request that is overtaken is aborted, and one
// that fails is retried. It searches US airports, on a server of its own.
//
//   npx tsx examples/search.ts

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { type ResourceStatus, debounce, effect, effectScope, resource, signal } from "signified-ts";

interface Airport {
  code: string;
  name: string;
  city: string;
}

const log = (who: string, message: string) => console.log(`${who.padEnd(8)}${message}`);

// ---- The server

const csv = new URL("../data/airports.csv", import.meta.resolve("vega-datasets"));
const airports: Airport[] = (await readFile(csv, "utf8"))
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.match(/"(?:[^"]|"")*"|[^,]+/g) ?? [])
  .map(([code, name, city]) => ({ code, name, city }));

let hasBeenBusy = false;
const server = createServer((request, response) => {
  const city = new URL(request.url ?? "/", "http://127.0.0.1").searchParams.get("city") ?? "";
  if (city === "reno" && !hasBeenBusy) {
    hasBeenBusy = true;
    log("server", `asked for "${city}", and too busy to answer`);
    return response.writeHead(503).end();
  }
  log("server", `asked for "${city}"`);
  const found = airports.filter((airport) => airport.city.toLowerCase().startsWith(city));
  // One letter matches so much that the answer is very slow.
  const timer = setTimeout(
    () => response.end(JSON.stringify(found)),
    city.length > 1 ? 20 : 60_000,
  );
  response.on("close", () => {
    clearTimeout(timer);
    if (!response.writableEnded) log("server", `the client gave up on "${city}"`);
  });
});
await once(server.listen(0, "127.0.0.1"), "listening");
const address = server.address();
if (address === null || typeof address === "string") throw new Error("The server has no port");

// ---- The search box

const typed = signal("");
const scope = effectScope();

const results = scope.run(() => {
  const city = debounce(typed.trim().toLowerCase(), 150);
  const results = resource({
    params: city.or(undefined), // an empty box leaves the resource idle
    retry: { attempts: 3 },
    async loader({ params, signal }): Promise<Airport[]> {
      const query = new URLSearchParams({ city: params });
      const response = await fetch(`http://127.0.0.1:${address.port}/?${query}`, { signal });
      if (!response.ok) throw new Error(`The server answered ${response.status}`);
      return response.json();
    },
  });

  const list = results.data.map(({ code, name }) => `${code} ${name}`).join(", ");
  const screen = results.isLoading
    .where("Searching…", list.orElse("Type a city"))
    .rx.catch((error) => `Sorry: ${error instanceof Error ? error.message : error}`);
  effect(() => log("screen", screen.value));
  return results;
});

// ---- Somebody types

function type(keys: string) {
  log("keys", keys);
  for (const key of keys) typed.value += key;
}

async function until(status: ResourceStatus) {
  for await (const now of results.status) if (now === status) break;
}

type("S");
await once(server, "request");
type("an F"); // overtakes the slow request for "s"
await until("resolved");

typed.value = "";
type("Reno");
await until("loading");
await results.ready();

typed.value = "";
await until("idle");

scope.dispose();
server.close();
