import { on, once } from "node:events";
import { createServer } from "node:http";
import { afterEach, beforeEach, expect, test } from "vitest";
import { resource, signal } from "../../src/index.js";

let server;
let requests;

beforeEach(async () => {
  server = createServer().listen(0, "127.0.0.1");
  requests = on(server, "request");
  await once(server, "listening");
});

afterEach(async () => {
  server.closeAllConnections();
  await once(server.close(), "close");
});

async function nextRequest() {
  const [request, response] = (await requests.next()).value;
  return { url: request.url, response, closed: once(response, "close") };
}

async function loader({ params, signal }) {
  const response = await fetch(`http://127.0.0.1:${server.address().port}/${params}`, { signal });
  const body = await response.text();
  if (!response.ok) throw new Error(`${response.status} ${body}`);
  return body;
}

test("the server sees a superseded request, and a disposed one, hang up", async () => {
  const id = signal(1);
  const user = resource({ params: id, loader });
  const first = await nextRequest();
  id.value = 2;
  const second = await nextRequest();
  await first.closed;
  second.response.end("two");
  expect(await user.ready()).toBe("two");
  user.reload();
  const third = await nextRequest();
  user.dispose();
  await third.closed;
  const outcomes = [first, second, third].map(({ url, response }) => [url, response.writableEnded]);
  expect(outcomes).toEqual([
    ["/1", false],
    ["/2", true],
    ["/2", false],
  ]);
});

test("a failing request is retried, and the status stays loading meanwhile", async () => {
  const user = resource({ params: () => 1, loader, retry: { delay: 1 } });
  const statuses = [];
  user.status.subscribe((status) => statuses.push(status));
  (await nextRequest()).response.writeHead(503).end("busy");
  (await nextRequest()).response.destroy();
  (await nextRequest()).response.end("one");
  expect(await user.ready()).toBe("one");
  expect(statuses).toEqual(["loading", "resolved"]);
});

test("once the attempts are used up, the last error shows", async () => {
  const user = resource({ params: () => 1, loader, retry: { attempts: 2, delay: 1 } });
  (await nextRequest()).response.writeHead(503).end("busy");
  (await nextRequest()).response.writeHead(500).end("broken");
  await expect(user.ready()).rejects.toThrow("500 broken");
});

test("the body of a Response that was loaded can still be read after a change", async () => {
  const id = signal(1);
  const url = `http://127.0.0.1:${server.address().port}`;
  const page = resource({ params: id, loader: ({ signal }) => fetch(url, { signal }) });
  const { response } = await nextRequest();
  response.write("start ");
  const loaded = await page.ready();
  id.value = undefined;
  response.end("end");
  expect(await loaded.text()).toBe("start end");
});
