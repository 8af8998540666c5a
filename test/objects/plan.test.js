import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fateOf } from "../../src/objects/index.js";

const ROLES = ["query", "arithmetic", "command", "action", "unknown", "unstoppable"];
const FATES = ["live", "once", "probe", "refuse", "skip", "warn"];

test("the manual's table of calls is the plan", () => {
  const manual = readFileSync(new URL("../../docs/objects.md", import.meta.url), "utf8");
  const rows = manual
    .split("\n")
    .map((line) =>
      line
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim()),
    )
    .filter(([role]) => ROLES.includes(role));
  const planned = ROLES.map((role, row) => [
    role,
    ...Array.from({ length: 6 }, (_, column) => FATES[fateOf(row, column)]),
  ]);
  expect(rows).toEqual(planned);
});
