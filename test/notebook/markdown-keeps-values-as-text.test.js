import fc from "fast-check";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { signal } from "../../src/index.js";
import { md } from "../../src/notebook/index.js";

function elementOf(handle) {
  const html = handle.value[Symbol.for("Jupyter.display")]()["text/html"];
  return parseHTML(html).document.querySelector("div");
}

const htmlOf = (handle) => elementOf(handle).innerHTML.trim();
/** The tag, for a template that Prettier must leave as it is. */
const text = md;

test("it follows its handles, and prints them without noise", () => {
  const n = signal(0.1);
  const sentence = text`**${n.add(0.2)}** on ${new Date(0)}, $${[n]} and ${"x".repeat(300)}`;
  expect(htmlOf(sentence)).toBe(
    `<p><strong>0.3</strong> on 1970-01-01, $[0.1] and ${"x".repeat(300)}</p>`,
  );
  n.value = 1;
  expect(String(sentence.value)).toMatch(/^\*\*1.2\*\* on/);
});

test("it may be indented as the code around it", () => {
  const page = text`
      # Title

      - ${1}
        - two
  `;
  expect(elementOf(page).querySelector("h1 + ul li li").textContent).toBe("two");
});

test("another md is Markdown, and one paragraph joins the sentence", () => {
  const isOn = signal(true);
  const sentence = text`It is ${isOn.where(text`*${"<on>"}*`, "*off*")}.`;
  expect(htmlOf(sentence)).toBe("<p>It is <em>&lt;on&gt;</em>.</p>");
  isOn.value = false;
  expect(htmlOf(sentence)).toBe("<p>It is *off*.</p>");
});

test("no value changes the document's structure, wherever it stands", () => {
  const page = (it) => text`# ${it}

${it} **${it}** \`${it}\` <b>${it}</b> [${it}](#a "${it}")

| ${it} |
| - |
| ${it} |

~~~
${it}
~~~`;
  const tagsOf = (element) => [...element.querySelectorAll("*")].map((it) => it.tagName);
  const expected = tagsOf(elementOf(page("plain")));
  const pieces = fc.constantFrom(
    ..."*_`|#<>&\"'[]()\\\n $!~-",
    "&amp;",
    "$&",
    "<img src=x>",
    "\n\n",
    "http://a.b",
  );
  const property = fc.property(fc.array(pieces), (parts) => {
    const value = parts.join("");
    const element = elementOf(page(value));
    expect(tagsOf(element)).toEqual(expected);
    for (const it of element.querySelectorAll("h1, strong, p code, b, a, th, td"))
      expect(it.textContent).toBe(value);
  });
  fc.assert(property, { seed: 21 });
});

test.each([
  ['https://example.com/?a="b"', true],
  ["notes/a.html", true],
  ["javascript:alert(1)", false],
  [" JaVa\nScript:alert(1)", false],
  ["data:text/html,a", false],
])("the address %j is kept: %s", (address, isKept) => {
  const element = elementOf(text`[a](${address}) ![b](${address})`);
  const found = [
    element.querySelector("a").getAttribute("href"),
    element.querySelector("img").getAttribute("src"),
  ];
  expect(found).toEqual(Array(2).fill(isKept ? address : null));
});

test.each([
  () => text`<script>${1}</script>`,
  () => text`<style>${1}</style>`,
  () => text`<b onclick="${1}">a</b>`,
  () => text`<a onclick='f( title="${1}")'>a</a>`,
  () => text`<a href=${1}>a</a>`,
  () => text`<${"script"}>`,
  () => text`<div><${"img"}`,
  () => text`<!-- a > ${1} -->`,
])("a value where it would be code is refused: %s", (call) => {
  expect(call).toThrow("A value in md can stand in text, a link or an image");
});
