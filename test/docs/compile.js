// Finds the type errors in blocks of the manual.

import { errorsIn, pathFor, programOf } from "../support/program.js";
import { paddedCode } from "./markdown.js";

/** `@ts-expect-error` is fine, since it fails when there is no error. */
const SILENCER = /@ts-(nocheck|ignore)/;

function silencersIn(block) {
  return block.code.split("\n").flatMap((text, index) => {
    const [silencer] = SILENCER.exec(text) ?? [];
    return silencer ? { line: block.line + index, message: `${silencer} hides errors` } : [];
  });
}

/**
 * Gives a function from one of `blocks` to its errors, each with its line of the page. The blocks
 * are modules of one program, so the declarations are read once, and only when first needed.
 */
export function typeErrorsOf(blocks) {
  const pathOf = (block) => pathFor(`block-${blocks.indexOf(block)}.${block.language}`);
  let program;
  return (block) => {
    program ??= programOf(new Map(blocks.map((its) => [pathOf(its), paddedCode(its)])));
    const errors = [...errorsIn(program, pathOf(block)), ...silencersIn(block)];
    return errors.map(({ line, message }) => `line ${line}: ${message}`);
  };
}
