// Reads the public API from declaration files: what each entry exports, and the types those lead to.

import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "../support/run.js";

export const LISTING = join(ROOT, "test", "package", "api.txt");
export const REGENERATE = "npm run api";

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const byText = (a, b) => (a < b ? -1 : Number(a > b));
export const isType = (node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
const isPrivate = (node) =>
  ts.isClassElement(node) && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private;

/** The top-level statement that `declaration` is, or undefined for a member or a parameter. */
function statementOf(declaration) {
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  return node.parent !== undefined && ts.isSourceFile(node.parent) ? node : undefined;
}

function nodesIn(node, found = []) {
  if (isPrivate(node)) return found;
  found.push(node);
  node.forEachChild((child) => void nodesIn(child, found));
  return found;
}

/**
 * `exported` has each entry's exports by name, with the statements that declare them. `reached` has
 * the statements that are not exported, but decide what an export's type means.
 */
export function readApi(entries) {
  const options = {
    strict: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.NodeNext,
    types: [],
  };
  const program = ts.createProgram(
    entries.map(({ types }) => types),
    options,
  );
  const checker = program.getTypeChecker();
  const statementsOf = (symbol) => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return (target.declarations ?? []).flatMap((declaration) => statementOf(declaration) ?? []);
  };

  const exported = entries.map(({ name, types }) => {
    const symbols = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(types)),
    );
    const exports = symbols.map((symbol) => ({
      name: symbol.name,
      statements: statementsOf(symbol),
    }));
    return { name, exports: exports.sort((a, b) => byText(a.name, b.name)) };
  });

  const direct = new Set(
    exported.flatMap(({ exports }) => exports.flatMap((its) => its.statements)),
  );
  const all = new Set(direct);
  for (const statement of all) {
    for (const node of nodesIn(statement).filter(ts.isIdentifier)) {
      const symbol = checker.getSymbolAtLocation(node);
      for (const other of symbol === undefined ? [] : statementsOf(symbol)) {
        if (!program.isSourceFileDefaultLibrary(other.getSourceFile())) all.add(other);
      }
    }
  }
  return { checker, exported, reached: [...all].filter((statement) => !direct.has(statement)) };
}

function print(statement) {
  return printer
    .printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile())
    .replace(/^(export )?(declare )?/, "")
    .replace(/^ *(private .*|#private;)\n/gm, "")
    .replace(/import\("[^"]*"\)\./g, "");
}

function nameOf(statement) {
  return (statement.name ?? statement.declarationList.declarations[0].name).text;
}

export function listingOf({ exported, reached }) {
  const printExport = ({ name, statements }) => {
    const renamed = statements.some((its) => nameOf(its) !== name)
      ? [`// Exported as ${name}:`]
      : [];
    return [...renamed, ...statements.map(print)].join("\n");
  };
  const others = reached.map((statement) => [nameOf(statement), print(statement)]);
  const paragraphs = [
    `// The public API, generated from the declarations. To bring it up to date:\n// ${REGENERATE}`,
    ...exported.flatMap(({ name, exports }) => [
      `// ======== ${name}`,
      ...exports.map(printExport),
    ]),
    "// ======== Not exported, but part of the types above. The methods of handles are here.",
    ...others.sort((a, b) => byText(a.join(" "), b.join(" "))).map(([, text]) => text),
  ];
  return `${paragraphs.join("\n\n")}\n`;
}

/** The exports that lack JSDoc: a value needs a description and an example, a type a description. */
export function undocumented({ exported }) {
  const docsOf = (statements) => statements.flatMap((its) => its.jsDoc?.at(-1) ?? []);
  const isExample = (tag) => tag.tagName.text === "example" && tag.comment;
  const problemsOf = ({ name, statements }) => {
    const types = statements.filter(isType);
    const values = statements.filter((statement) => !isType(statement));
    const isTypeBare = types.length > 0 && !docsOf(types).some((doc) => doc.comment);
    const isValueBare =
      values.length > 0 && !docsOf(values).some((doc) => doc.comment && doc.tags?.some(isExample));
    return [isTypeBare && `type ${name}`, isValueBare && `value ${name}`].filter(Boolean);
  };
  return exported.flatMap(({ exports }) => exports.flatMap(problemsOf));
}

/** The declarations in which a type is `any`, whether spelled so or behind another name. */
export function holdingAny({ checker, exported, reached }) {
  const spellsType = (node) =>
    node.kind === ts.SyntaxKind.AnyKeyword ||
    ts.isTypeReferenceNode(node) ||
    ts.isTypeQueryNode(node) ||
    ts.isImportTypeNode(node) ||
    ts.isIndexedAccessTypeNode(node);
  const isAny = (node) =>
    spellsType(node) && checker.getTypeFromTypeNode(node).flags & ts.TypeFlags.Any;
  const statements = exported.flatMap(({ exports }) => exports.flatMap((its) => its.statements));
  return [...statements, ...reached].filter((its) => nodesIn(its).some(isAny)).map(nameOf);
}
