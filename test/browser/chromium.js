// The machine's own Chromium, started so that it makes no requests of its own.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const QUIET_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** The path of a program that goes by any of `names`. */
export function findOnPath(...names) {
  const found = process.env.PATH.split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path));
  if (found === undefined) throw new Error(`These tests need ${names[0]} on the PATH; see .ci/run`);
  return found;
}

export function launchChromium() {
  const executablePath = findOnPath("chromium", "chromium-browser");
  return chromium.launch({ executablePath, args: QUIET_FLAGS });
}
