// Compiles text as a user's strict project would, against the built package.

import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "./run.js";

const STRICT = {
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
};

/** The path of a file that is never written. Its place lets it import the package by its name. */
export const pathFor = (name) => join(ROOT, name).replaceAll("\\", "/");

/** The declarations from node_modules, parsed once for all the test files that share a process. */
const parsed = (globalThis[Symbol.for("parsed declarations")] ??= new Map());

/** One program of the files in `sources`, a Map from `pathFor(name)` to text. */
export function programOf(sources, overrides = {}) {
  const { options } = ts.convertCompilerOptionsFromJson({ ...STRICT, ...overrides }, ROOT);
  const host = ts.createCompilerHost(options, true);
  const { readFile, getSourceFile } = host;
  host.getSourceFile = (file, ...rest) => {
    if (!file.includes("/node_modules/")) return getSourceFile(file, ...rest);
    if (!parsed.has(file)) parsed.set(file, getSourceFile(file, ...rest));
    return parsed.get(file);
  };
  host.readFile = (file) => sources.get(file) ?? readFile(file);
  host.getCurrentDirectory = () => ROOT;
  return ts.createProgram([...sources.keys()], options, host);
}

/** The errors in one file of `program`. Lines count from 1. */
export function errorsIn(program, path) {
  const source = program.getSourceFile(path);
  return ts.getPreEmitDiagnostics(program, source).map(({ start = 0, messageText }) => ({
    line: source.getLineAndCharacterOfPosition(start).line + 1,
    message: ts.flattenDiagnosticMessageText(messageText, "\n"),
  }));
}
