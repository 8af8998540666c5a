// Reads what the tests need from a page of Markdown: its code blocks, links and anchors.

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

const FENCE = /^([ \t>]*)(`{3,}|~{3,})\s*([^\s`]*)[^`]*$/;
const NOT_RUN = /^[ \t>]*<!-- not run: \S.*-->\s*$/;
const JAVASCRIPT_ONLY = /JavaScript[- ]only|only (in )?(plain )?JavaScript/i;
const LANGUAGES = {
  js: "js",
  mjs: "js",
  javascript: "js",
  jsx: "jsx",
  ts: "ts",
  typescript: "ts",
  tsx: "tsx",
};
const LINKS = [/\]\(<?([^\s)>]+)/g, /^\s*\[[^\]^]+\]:\s*<?([^\s>]+)/g, /\b(?:href|src)="([^"]+)"/g];

/** The pages of the manual, as paths from `root`. */
export function pagesOf(root) {
  return readdirSync(root)
    .filter((name) => name === "README.md" || name === "docs")
    .flatMap((name) =>
      name === "docs" ? readdirSync(join(root, name)).map((page) => `docs/${page}`) : name,
    )
    .filter((page) => page.endsWith(".md"));
}

/** What the lines before a block say of it: whether it is run, and the paragraph that leads to it. */
function introduction(lines) {
  const isRun = !NOT_RUN.test(lines.findLast((text) => /[^\s>]/.test(text)) ?? "");
  const visible = lines.filter((text) => !NOT_RUN.test(text)).join("\n");
  return {
    isRun,
    lead: visible
      .trim()
      .split(/\n[\s>]*\n/)
      .at(-1),
  };
}

/** Splits a page into its fenced blocks and the lines outside them. Lines count from 1. */
function split(markdown) {
  const prose = [];
  const fences = [];
  let open;
  /** The lines outside blocks since the last block. */
  let since = [];
  for (const [index, text] of markdown.split(/\r?\n/).entries()) {
    const [, margin, marker, tag] = FENCE.exec(text) ?? [];
    if (open === undefined && marker !== undefined) {
      open = { margin, marker, tag, line: index + 2, lines: [], ...introduction(since) };
      fences.push(open);
      since = [];
    } else if (open === undefined) {
      prose.push({ text, line: index + 1 });
      since.push(text);
    } else if (marker?.startsWith(open.marker) && tag === "") {
      open = undefined;
    } else {
      open.lines.push(text.slice(Math.min(open.margin.length, text.search(/[^ \t>]|$/))));
    }
  }
  if (open !== undefined) throw new Error(`The fence on line ${open.line - 1} is never closed`);
  return { prose, fences };
}

/**
 * The blocks of code, each with the line of the page on which it starts. A block says that it is
 * JavaScript-only in a comment, or in the paragraph that leads to it.
 */
export function blocksOf(markdown) {
  return split(markdown)
    .fences.filter(({ tag }) => Object.hasOwn(LANGUAGES, tag.toLowerCase()))
    .map(({ tag, line, lines, isRun, lead }) => ({
      language: LANGUAGES[tag.toLowerCase()],
      line,
      code: lines.join("\n"),
      isRun,
      saysJavaScriptOnly: [lead, ...lines].some((text) => JAVASCRIPT_ONLY.test(text)),
    }));
}

export const isTypeScript = ({ language }) => language.startsWith("ts");

/** A block's code, padded so that every line number is that of the page. */
export const paddedCode = ({ line, code }) => "\n".repeat(line - 1) + code;

/** The anchors that GitHub gives the headings of a page. */
function anchorsOf(markdown) {
  const anchors = new Set();
  for (const { text } of split(markdown).prose) {
    const title = /^#{1,6}\s+(.*)/.exec(text)?.[1].replace(/\]\([^)]*\)/g, "");
    if (title === undefined) continue;
    const slug = title
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-");
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

function resolves(file, link) {
  const [path, anchor] = link.split("#").map(decodeURIComponent);
  const target = path === "" ? file : resolve(dirname(file), path);
  // A path from the root of this machine means nothing to a reader.
  if (path.startsWith("/") || !existsSync(target)) return false;
  return !anchor || !target.endsWith(".md") || anchorsOf(readFileSync(target, "utf8")).has(anchor);
}

/** The relative links of a page that lead to no file, or to no heading in it. */
export function brokenLinksOf(file) {
  return split(readFileSync(file, "utf8")).prose.flatMap(({ text, line }) => {
    const withoutCode = text.replace(/(`+).*?\1/g, "");
    return LINKS.flatMap((pattern) => [...withoutCode.matchAll(pattern)])
      .map(([, link]) => link)
      .filter((link) => !/^([a-z][a-z+.-]*:|\/\/)/i.test(link) && !resolves(file, link))
      .map((link) => `line ${line}: ${link}`);
  });
}
