// Last saves, for runtimes in which a program can end in the middle of a run. A web page cannot.

import { abandonTrials } from "../../objects/index.js";

const jobs = new Set<() => void>();
let exiting = false;

/** Once this is true, no microtask can be counted on to run. */
export function isExiting(): boolean {
  return exiting;
}

/** Runs `job`. What it throws must not keep other exit listeners from running, nor go unseen. */
export function runAtExit(job: () => void): void {
  try {
    job();
  } catch (error) {
    console.error(error);
    if (!Number(process.exitCode)) process.exitCode = 1;
  }
}

function onExit(): void {
  if (exiting) return;
  exiting = true;
  // A transaction that is open now will never commit.
  runAtExit(abandonTrials);
  jobs.forEach(runAtExit);
}

function setListening(isOn: boolean): void {
  const host = globalThis.process as NodeJS.Process | undefined;
  if (typeof host?.on === "function") host[isOn ? "on" : "off"]("exit", onExit);
  // `Deno.exit` tells only this event. In a page, listening to it would disable the back button's cache.
  if ("Deno" in globalThis) (isOn ? addEventListener : removeEventListener)("unload", onExit);
}

/** Has `job` run when the process exits. Returns the function that cancels that. */
export function atExit(job: () => void): () => void {
  // One listener serves all stores, since Node warns of a leak at eleven.
  if (jobs.size === 0) setListening(true);
  jobs.add(job);
  return () => {
    jobs.delete(job);
    if (jobs.size === 0) setListening(false);
  };
}
