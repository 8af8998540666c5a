// @vitest-environment jsdom
import fc from "fast-check";
import mermaid from "mermaid";
import { expect, test } from "vitest";
import { computed, signal, toMermaid } from "../../src/index.js";
import { seeds } from "../support/seeds.js";

const visible = (label) => label.replace(/(?<=[$:\\])\u200b/g, "");

/** The labels and arrows that Mermaid's own parser finds. */
async function parsed(handle) {
  const source = toMermaid(handle);
  await mermaid.parse(source);
  const { db } = await mermaid.mermaidAPI.getDiagramFromText(source);
  // Until it draws, Mermaid keeps entity codes between marks of its own.
  const decode = (text) => text.replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(code));
  const labels = new Map(
    [...db.getVertices()].map(([id, { text }]) => [id, text.split("<br>").map(decode).join("\n")]),
  );
  const arrows = db.getEdges().map((edge) => [labels.get(edge.start), edge.stroke]);
  return { labels: [...labels.values()], arrows };
}

test("each handle is one box, with arrows from its inputs", async () => {
  const a = signal(2, { name: "a" });
  const b = signal(9, { name: "b" });
  expect(await parsed(a.gt(0).where(a, b).addName("c"))).toEqual({
    labels: ["c = a > 0 ? a : b\n= 2", "a > 0\n= true", "a\n= 2", "b\n(not needed)"],
    arrows: [
      ["a > 0\n= true", "normal"],
      ["a\n= 2", "normal"],
      ["b\n(not needed)", "dotted"],
      ["a\n= 2", "normal"],
    ],
  });
});

test("any name and value arrive as the text that they are", async () => {
  const syntax = [
    ...'<script> </script> " ` ] ) | --> %%{init:{}}%% #35; &lt; ; \\ $$ fa:fa-x \\n ** end 😀 é'.split(
      " ",
    ),
    ...["direction TB", "direction  LR", "style a:#f;", "click n0", "accTitle: x", "---", "ﬂ°¶ß"],
  ];
  const piece = fc.oneof(fc.constantFrom(...syntax), fc.string({ unit: "grapheme", maxLength: 2 }));
  const text = fc.array(piece, { minLength: 1, maxLength: 2 }).map((pieces) => pieces.join(""));
  await fc.assert(
    fc.asyncProperty(text, text, async (name, value) => {
      const input = signal(value, { name: `x${name}` });
      expect(toMermaid(input).replaceAll("<br>", "")).not.toMatch(/[<>&]/);
      const [label] = (await parsed(input)).labels;
      // Mermaid would draw these as math, an icon and a line break.
      expect(label).not.toMatch(/\$\$|:fa-|\\n/);
      expect(visible(label)).toBe(`x${name}\n= ${JSON.stringify(value)}`);
    }),
    { seed: 6, numRuns: seeds(200) },
  );
});

test("control characters and broken text parse too", async () => {
  const { labels } = await parsed(signal(Symbol("\r\n\0"), { name: "\u2028\ud800\n" }));
  expect(labels.map(visible)).toEqual(["\\u2028\ud800\\n\n= Symbol(\\u000d\\n\\u0000)"]);
});

test("a dense graph stays within Mermaid's limits, and says what it left out", async () => {
  const cells = [signal(1)];
  for (let count = 1; count < 100; count++) {
    const earlier = [...cells];
    cells.push(computed(() => Math.max(...earlier.map((cell) => cell.value))));
  }
  const { labels } = await parsed(cells.at(-1));
  expect(labels.at(-1)).toContain("Left out: 59 values");
});

test("a distant error is drawn with its message", async () => {
  let total = signal(null, { name: "n" }).neg();
  for (let step = 0; step < 100; step++) total = total.add(1);
  const { arrows } = await parsed(total);
  expect(arrows.at(-1)).toEqual(['-n\nthrows TypeError: Cannot apply neg to null ("n")', "dotted"]);
});
