// To check one page: npm run build && npx vitest run test/docs/manual -t docs/react.md

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/run.js";
import { blocksOf, brokenLinksOf, pagesOf } from "./markdown.js";
import { runBlock } from "./run-block.js";

describe.each(pagesOf(ROOT))("%s", (page) => {
  const file = join(ROOT, page);

  test("its relative links resolve", () => {
    expect(brokenLinksOf(file)).toEqual([]);
  });

  for (const block of blocksOf(readFileSync(file, "utf8"))) {
    test(`the block at line ${block.line} runs, and its claims hold`, async () => {
      await expect(runBlock(block, { page })).resolves.toHaveProperty("claims");
    });
  }
});
