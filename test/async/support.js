import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { resource, transaction } from "../../src/index.js";

/** Resolves once every promise reaction that is due has run. */
export const microtasks = () => new Promise((resolve) => setImmediate(resolve));

/** A loader whose calls the test settles by hand. */
export function manualLoader() {
  const loads = [];
  const loader = (context) =>
    new Promise((resolve, reject) => {
      const then = (settle) => (outcome) => (settle(outcome), microtasks());
      loads.push({ ...context, resolve: then(resolve), reject: then(reject) });
    });
  return { loads, loader };
}

export function manualResource(params) {
  const { loads, loader } = manualLoader();
  return { loads, user: resource({ params, loader }) };
}

/** Runs `fn` in a transaction that then fails. */
export function rolledBack(fn) {
  const failure = new Error("roll back");
  try {
    transaction(() => {
      fn();
      throw failure;
    });
  } catch (error) {
    if (error !== failure) throw error;
  }
}

/** Runs Node in the package's folder, where "signified-ts" is the build. Gives what it printed. */
export async function runNode(...args) {
  const cwd = fileURLToPath(new URL("../..", import.meta.url));
  const options = { cwd, timeout: 120_000 };
  return (await promisify(execFile)(process.execPath, args, options)).stdout;
}

export const runScript = (source) => runNode("--input-type=module", "--eval", source);
