// Runs before a block, in the block's process: judges its claims.

import { writeSync } from "node:fs";
import { inspect, isDeepStrictEqual } from "node:util";

const unreached = new Set(JSON.parse(process.env.CLAIMED_LINES));
const failures = [];
const show = (value) => inspect(value, { depth: 6 });

// A false claim is noted and not thrown, since the block, or an effect in it, might catch it.
function judge(line, holds, describe) {
  unreached.delete(line);
  if (!holds) failures.push(`line ${line}: ${describe()}`);
}

globalThis.$claims = {
  value(line, claimed, actual) {
    const describe = () => `claims ${show(claimed)}, but the value is ${show(actual)}`;
    judge(line, isDeepStrictEqual(actual, claimed), describe);
    return actual;
  },
  threw(line, error, type, message) {
    const describe = () => `claims ${type.name}${message && `: ${message}`}, but threw ${error}`;
    judge(line, error instanceof type && error.message.includes(message), describe);
  },
  didNotThrow(line) {
    judge(line, false, () => "claims an error, but nothing was thrown");
  },
};

process.on("exit", () => {
  for (const line of unreached) failures.push(`line ${line}: the claim was never reached`);
  if (failures.length === 0) return;
  writeSync(process.stderr.fd, `${failures.join("\n")}\n`);
  process.exitCode = 1;
});
