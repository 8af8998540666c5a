import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { createStore, webStorage } from "../../src/store/index.ts";

/** A storage in memory, which counts its saves. */
export function memory(text = null) {
  const area = {
    text,
    saves: 0,
    getItem: () => area.text,
    setItem(_, value) {
      area.text = value;
      area.saves++;
    },
    get json() {
      return JSON.parse(area.text);
    },
    open: (options) => open(webStorage(area, "app"), options),
  };
  return area;
}

/** A store that ends with the test. Tests of failures leave saves pending that cannot succeed. */
export function open(storage, options) {
  const store = createStore(storage, options);
  onTestFinished(() => {
    try {
      store.dispose();
    } catch (error) {
      if (error.name !== "StoreError") throw error;
    }
  });
  return store;
}

/** The text of a store with these values and type notes. */
export function withNotes(values, types, header) {
  return JSON.stringify({ ...values, $signified: { format: 1, types, ...header } });
}

export function roundTrip(value, options) {
  const area = memory();
  const store = area.open({ ...options, autosave: false });
  store.signal("key", value);
  store.save();
  return area.open({ ...options, autosave: false }).signal("key", "nothing was saved").value;
}

/** Lets the microtasks of the present run finish. */
export const endOfRun = () => new Promise((resolve) => setImmediate(resolve));

export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "signified-store-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const built = (entry) => JSON.stringify(new URL(`../../dist/${entry}.js`, import.meta.url).href);

/** A module that runs `body` on the built package. */
export function program(body) {
  return `
    import { batch, effect, setErrorHandler, transaction } from ${built("index")};
    import { createStore, webStorage } from ${built("store/index")};
    import { fileStorage } from ${built("store/file")};
    ${body}`;
}

export const nodeArguments = (body) => ["--input-type=module", "--eval", program(body)];

export function runNode(cwd, body) {
  return spawnSync(process.execPath, nodeArguments(body), { cwd, encoding: "utf8" });
}

export function startNode(cwd, body) {
  const child = spawn(process.execPath, nodeArguments(body), {
    cwd,
    stdio: ["pipe", "pipe", "inherit"],
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}
