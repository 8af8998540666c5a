// How controls, tables and brushes reach the kernel. Deno drops the messages that Jupyter's own widgets
// use, so the page posts to a server on the loopback address, which runs while there is such a piece.

import type { HttpServer, Kernel } from "./deno.js";

const HOSTNAME = "127.0.0.1";

/** Room for the longest text, with every character escaped. */
const MAX_BODY_BYTES = 65_536;

export interface Answer {
  readonly status: number;
  readonly body: unknown;
}

/** Answers the JSON that was posted, and the query of its address. */
type Receiver = (posted: unknown, query: URLSearchParams) => Promise<Answer>;

export interface Endpoint {
  /** Its path is a random token, and the only thing that lets a request in. */
  readonly url: string;
  close(): void;
}

const receivers = new Map<string, Receiver>();
let server: HttpServer | undefined;

/** The body as text, or undefined as soon as it is too long. Its declared length may be missing. */
async function readBody(request: Request): Promise<string | undefined> {
  const decoder = new TextDecoder();
  let text = "";
  let size = 0;
  for await (const chunk of (request.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) return undefined;
    text += decoder.decode(chunk, { stream: true });
  }
  return text + decoder.decode();
}

async function respond(request: Request): Promise<Response> {
  const refuse = (status: number, reason: string): Response => new Response(reason, { status });
  const { pathname, searchParams } = new URL(request.url);
  if (!receivers.has(pathname)) return refuse(404, "No such control");
  if (request.method !== "POST") return refuse(405, "A control takes POST");
  let posted: unknown;
  try {
    const text = await readBody(request);
    if (text === undefined) return refuse(413, `The limit is ${MAX_BODY_BYTES} bytes`);
    posted = JSON.parse(text);
  } catch {
    return refuse(400, "The body must be JSON");
  }
  // The control may have been disposed while the body arrived.
  const answer = await receivers.get(pathname)?.(posted, searchParams);
  if (answer === undefined) return refuse(404, "No such control");
  // The page's origin is not known here. Whoever has the token may read the answer.
  const headers = { "access-control-allow-origin": "*" };
  return Response.json(answer.body, { status: answer.status, headers });
}

export function openEndpoint(kernel: Kernel, receiver: Receiver): Endpoint {
  // Without `onListen`, Deno prints the address into the cell.
  server ??= kernel.serve({ hostname: HOSTNAME, port: 0, onListen() {} }, respond);
  const path = `/${crypto.randomUUID()}`;
  receivers.set(path, receiver);
  return {
    url: `http://${HOSTNAME}:${server.addr.port}${path}`,
    close() {
      if (!receivers.delete(path) || receivers.size > 0) return;
      void server!.shutdown();
      server = undefined;
    },
  };
}
