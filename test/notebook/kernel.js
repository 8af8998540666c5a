// A Jupyter front end, just enough to run cells in a real Deno kernel and keep their outputs.

import { spawn } from "node:child_process";
import { createHmac, randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Dealer, Subscriber } from "zeromq";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DENO = join(ROOT, "node_modules", ".bin", "deno");

const CHANNELS = ["shell", "iopub", "stdin", "control", "hb"];
const DELIMITER = "<IDS|MSG>";
const FENCE = "fence";
const SHOWN = ["execute_result", "display_data", "stream", "error"];

async function freePorts() {
  const servers = CHANNELS.map(() => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server, at) => [`${CHANNELS[at]}_port`, server.address().port]);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return Object.fromEntries(ports);
}

export class Kernel {
  /** Every message that the kernel has published. */
  messages = [];
  #key = randomUUID();
  #session = randomUUID();
  #events = new EventEmitter();
  #folder = mkdtempSync(join(tmpdir(), "kernel-"));
  #shell = new Dealer({ linger: 0 });
  #iopub = new Subscriber({ linger: 0 });
  /** For each cell that has run, its outputs. */
  #cells = [];
  #process;
  #stderr = "";

  static async start() {
    const kernel = new Kernel();
    await kernel.#connect();
    return kernel;
  }

  async #connect() {
    const ports = await freePorts();
    const file = join(this.#folder, "connection.json");
    const security = { key: this.#key, signature_scheme: "hmac-sha256" };
    writeFileSync(
      file,
      JSON.stringify({ ip: "127.0.0.1", transport: "tcp", ...ports, ...security }),
    );
    // In a group of its own, since the npm package's command starts the real one as a child.
    this.#process = spawn(DENO, ["jupyter", "--kernel", "--conn", file], {
      cwd: ROOT,
      env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", NO_COLOR: "1" },
      stdio: ["ignore", "ignore", "pipe"],
      detached: true,
    });
    this.#process.stderr.on("data", (text) => (this.#stderr += text));
    this.#process.on("exit", () => this.#events.emit("message"));
    this.#shell.connect(`tcp://127.0.0.1:${ports.shell_port}`);
    this.#iopub.connect(`tcp://127.0.0.1:${ports.iopub_port}`);
    this.#iopub.subscribe();
    void this.#listen();
    // What is published before the subscription arrives is lost, so ask until something is heard.
    while (this.messages.length === 0) {
      await this.#send("kernel_info_request", {});
      await this.#shell.receive();
    }
  }

  async #send(type, content) {
    const header = {
      msg_id: randomUUID(),
      msg_type: type,
      session: this.#session,
      username: "test",
      date: new Date().toISOString(),
      version: "5.3",
    };
    const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
    const signature = createHmac("sha256", this.#key).update(parts.join("")).digest("hex");
    await this.#shell.send([DELIMITER, signature, ...parts]);
    return header.msg_id;
  }

  async #listen() {
    for await (const frames of this.#iopub) {
      const texts = frames.map(String);
      const start = texts.indexOf(DELIMITER) + 2;
      const [header, parent, , content] = texts.slice(start, start + 4).map((t) => JSON.parse(t));
      this.#apply({ type: header.msg_type, cell: parent.msg_id, ...content });
      this.#events.emit("message");
    }
  }

  /** As in JupyterLab, only `display_data` can be updated. As in VS Code, an id has one output. */
  #apply(message) {
    this.messages.push(message);
    const id = message.transient?.display_id;
    if (message.type === "update_display_data") {
      const hasId = ({ type, transient }) =>
        type === "display_data" && transient?.display_id === id;
      const output = this.#cells.flat().findLast(hasId);
      if (output !== undefined) output.data = message.data;
    }
    // The note that follows each live output is empty, unless a page fills it.
    if (message.data?.["text/html"]?.startsWith?.('<div class="signified-frozen"')) return;
    if (SHOWN.includes(message.type) && message.evalue !== FENCE) {
      this.#cells.at(-1)?.push({ ...message });
    }
  }

  /** Resolves once `isDone()`, which is asked after each message. */
  async until(isDone) {
    while (!isDone()) {
      if (this.#process.exitCode !== null) throw new Error(`The kernel died: ${this.#stderr}`);
      await once(this.#events, "message");
    }
  }

  async #execute(code) {
    const request = { code, silent: false, store_history: true, allow_stdin: false };
    const cell = await this.#send("execute_request", request);
    await this.#shell.receive();
    return cell;
  }

  /**
   * Runs a cell, and gives its outputs. Later updates change them in place.
   *
   * On a busy machine Deno can report a cell as done ahead of its output. So a second cell sends a
   * fence down the same queue, and then throws, which keeps it away from the hooks under test.
   */
  async run(code) {
    const outputs = [];
    this.#cells.push(outputs);
    await this.#execute(code);
    const cell = await this.#execute(
      `await Deno.jupyter.broadcast("${FENCE}", {}); throw "${FENCE}"`,
    );
    await this.until(() => this.messages.findLast(({ type }) => type === FENCE)?.cell === cell);
    return outputs;
  }

  async stop() {
    this.#shell.close();
    this.#iopub.close();
    if (this.#process.exitCode === null) {
      process.kill(-this.#process.pid, "SIGKILL");
      await once(this.#process, "exit");
    }
    rmSync(this.#folder, { recursive: true });
  }
}
