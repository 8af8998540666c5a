// To check one page: npm run build && npx vitest run test/docs/manual -t docs/react.md

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/run.js";
import { typeErrorsOf } from "./compile.js";
import { blocksOf, brokenLinksOf, isTypeScript, pagesOf } from "./markdown.js";
import { runBlock } from "./run-block.js";

const pages = pagesOf(ROOT);
const blocks = pages.flatMap((page) =>
  blocksOf(readFileSync(join(ROOT, page), "utf8")).map((block) => ({ ...block, page })),
);
const errorsOf = typeErrorsOf(blocks.filter(isTypeScript));

test("every JavaScript block says that its form is JavaScript-only", () => {
  const silent = blocks.filter((block) => !isTypeScript(block) && !block.saysJavaScriptOnly);
  const advice = 'Make it a ts block, or say "JavaScript only" in it or in the paragraph before it';
  expect(
    silent.map(({ page, line }) => `${page}:${line}`),
    advice,
  ).toEqual([]);
});

describe.each(pages)("%s", (page) => {
  test("its relative links resolve", () => {
    expect(brokenLinksOf(join(ROOT, page))).toEqual([]);
  });

  for (const block of blocks.filter((its) => its.page === page)) {
    if (isTypeScript(block)) {
      test(`the block at line ${block.line} compiles as strict TypeScript`, () => {
        expect(errorsOf(block)).toEqual([]);
      });
    }
    if (block.isRun) {
      test(`the block at line ${block.line} runs, and its claims hold`, async () => {
        await expect(runBlock(block, { page })).resolves.toHaveProperty("claims");
      });
    }
  }
});
