// Compiles blocks of the manual as a user's strict project would, against the built package.

import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "../support/run.js";
import { paddedCode } from "./markdown.js";

const { options } = ts.convertCompilerOptionsFromJson(
  {
    strict: true,
    target: "ES2022",
    module: "NodeNext",
    moduleDetection: "force",
    verbatimModuleSyntax: true,
    lib: ["ES2023", "ESNext.Disposable", "DOM", "DOM.Iterable"],
    types: ["node"],
    jsx: "react-jsx",
    skipLibCheck: true,
    noEmit: true,
  },
  ROOT,
);

/** `@ts-expect-error` is fine, since it fails when there is no error. */
const SILENCER = /@ts-(nocheck|ignore)/g;

function programOf(sources) {
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (file) => sources.get(file) ?? readFile(file);
  host.getCurrentDirectory = () => ROOT;
  return ts.createProgram([...sources.keys()], options, host);
}

/**
 * Gives a function from one of `blocks` to its errors, each with its line of the page. The blocks
 * are modules of one program, so the declarations are read once, and only when first needed.
 */
export function typeErrorsOf(blocks) {
  // These files are never written. Their place lets them import the package by its name.
  const fileOf = (block) =>
    join(ROOT, "docs", `block-${blocks.indexOf(block)}.${block.language}`).replaceAll("\\", "/");
  let program;
  return (block) => {
    program ??= programOf(new Map(blocks.map((its) => [fileOf(its), paddedCode(its)])));
    const source = program.getSourceFile(fileOf(block));
    const at = (start = 0) => `line ${source.getLineAndCharacterOfPosition(start).line + 1}`;
    return [
      ...ts
        .getPreEmitDiagnostics(program, source)
        .map(
          (its) => `${at(its.start)}: ${ts.flattenDiagnosticMessageText(its.messageText, "\n")}`,
        ),
      ...[...source.text.matchAll(SILENCER)].map(
        (its) => `${at(its.index)}: ${its[0]} hides errors`,
      ),
    ];
  };
}
