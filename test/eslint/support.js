import { Linter } from "eslint";
import signified from "signified-ts/eslint";
import tseslint from "typescript-eslint";
import { errorsIn, pathFor, programOf } from "../support/program.js";
import { ROOT } from "../support/run.js";

const path = pathFor("cases.tsx");

/** What the recommended rules say of one file of `program`. */
export function problemsIn(program, file, code) {
  const languageOptions = { parser: tseslint.parser, parserOptions: { programs: [program] } };
  const config = [{ files: ["**/*.{ts,tsx}"], languageOptions }, signified.configs.recommended];
  const problems = new Linter({ cwd: ROOT }).verify(code, config, file);
  const fatal = problems.find((problem) => problem.fatal);
  if (fatal) throw new Error(`${file}, line ${fatal.line}: ${fatal.message}`);
  return problems;
}

/** Lints `code`. Gives ESLint's problems, and the compiler's errors. */
export function lint(code, compilerOptions) {
  const program = programOf(new Map([[path, code]]), compilerOptions);
  return { problems: problemsIn(program, path, code), errors: errorsIn(program, path) };
}

/**
 * Lints one-line `cases` as one file, since a program is slow to make. Gives a function from a case
 * to its type errors and its problems, each with the text it marks and the case as it suggests it.
 */
export function lintCases(declarations, cases) {
  const [open, close] = ["void (async () => { ", " });"];
  const lines = [...declarations.split("\n"), ...cases.map((code) => open + code + close)];
  const text = lines.join("\n");
  const { problems, errors } = lint(text);
  const firstLine = lines.length - cases.length + 1;
  const stray = [...problems, ...errors].find(({ line }) => line < firstLine);
  if (stray) throw new Error(`line ${stray.line} of the declarations: ${stray.message}`);

  return (code) => {
    const line = firstLine + cases.indexOf(code);
    const applied = ({ fix }) => {
      const fixed = text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1]);
      return fixed.split("\n")[line - 1].slice(open.length, -close.length);
    };
    const describe = ({ message, column, endColumn, suggestions = [] }) => ({
      message,
      marked: lines[line - 1].slice(column - 1, endColumn - 1),
      suggested: suggestions.map(applied),
    });
    return {
      problems: problems.filter((its) => its.line === line).map(describe),
      errors: errors.filter((its) => its.line === line).map(({ message }) => message),
    };
  };
}
