// Turns the claims in a block's comments into checks:
//
//   total.value; // => 13            the value of an expression, by strict deep equality
//   const n = total.value; // => 13  the value of a variable
//   console.log(n); // => 13         the value that is logged
//   total.value = 1; // throws TypeError
//   total.value = 1; // throws TypeError: a part of the message

import ts from "typescript";
import { paddedCode } from "./markdown.js";

const LOOKS_LIKE_A_CLAIM = /^\/[/*]+\s*(=>|throws\b)/;
const VALUE_CLAIM = /^\/\/\s*=>(.+)$/;
const ERROR_CLAIM = /^\/\/\s*throws ([A-Z]\w*)(?:: (.+))?$/;
const CONSTANTS = ["undefined", "NaN", "Infinity"];

function parse(code, language) {
  return ts.createSourceFile(`block.${language}`, code, ts.ScriptTarget.Latest, true);
}

/** A claim that could read the block's own variables could be true by construction. */
function isLiteral(node) {
  if (ts.isIdentifier(node)) return CONSTANTS.includes(node.text);
  if (ts.isPrefixUnaryExpression(node)) return isLiteral(node.operand);
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(isLiteral);
  if (ts.isNewExpression(node)) return (node.arguments ?? []).every(isLiteral);
  if (ts.isObjectLiteralExpression(node)) {
    return node.properties.every(
      (its) => ts.isPropertyAssignment(its) && isLiteral(its.initializer),
    );
  }
  return ts.isLiteralExpression(node) || ["true", "false", "null"].includes(node.getText());
}

function literalIn(text) {
  const { statements, parseDiagnostics } = parse(`(${text}\n)`, "js");
  const node = statements[0]?.expression?.expression;
  const isWhole = parseDiagnostics.length === 0 && statements.length === 1 && node !== undefined;
  if (!isWhole || !isLiteral(node)) throw new Error("only a literal may follow =>");
  return node.getText();
}

/** Every comment by its position, and the innermost statement that ends at each position. */
function survey(source) {
  const comments = new Map();
  const statements = new Map();
  const visit = (node) => {
    if (ts.isJSDoc(node) || ts.isJsxText(node)) return;
    if (ts.isExpressionStatement(node) || ts.isVariableStatement(node)) {
      statements.set(node.end, node);
    }
    if (ts.isToken(node)) {
      const note = (start, end) => void comments.set(start, source.text.slice(start, end).trim());
      ts.forEachLeadingCommentRange(source.text, node.pos, note);
      ts.forEachTrailingCommentRange(source.text, node.pos, note);
    }
    node.getChildren().forEach(visit);
  };
  visit(source);
  return { comments, statements };
}

/** The edits, as `[position, text to insert]`, that check the claim in `comment`. */
function checkOf(statement, comment, line) {
  if (statement === undefined) {
    throw new Error("a claim must follow an expression or a declaration on the same line");
  }
  const [, type, message = ""] = ERROR_CLAIM.exec(comment) ?? [];
  if (type !== undefined) {
    const threw = `$claims.threw(${line}, $error, ${type}, ${JSON.stringify(message)})`;
    return [
      [statement.getStart(), "try { "],
      [statement.end, `; $claims.didNotThrow(${line}); } catch ($error) { ${threw}; }`],
    ];
  }
  const [, claimed] = VALUE_CLAIM.exec(comment) ?? [];
  if (claimed === undefined) throw new Error("write // => literal, or // throws ErrorClass");
  const check = `$claims.value(${line}, ${literalIn(claimed)}, `;
  if (ts.isVariableStatement(statement)) {
    const [{ name }, ...others] = statement.declarationList.declarations;
    if (!ts.isIdentifier(name) || others.length > 0) throw new Error("declare just one name");
    return [[statement.end, `; ${check}${name.text});`]];
  }
  const { expression } = statement;
  const isLog =
    ts.isCallExpression(expression) && expression.expression.getText() === "console.log";
  const subject = isLog && expression.arguments.length === 1 ? expression.arguments[0] : expression;
  return [
    [subject.getStart(), `${check}(`],
    [subject.end, "))"],
  ];
}

/** The code of `block` with its claims checked by `$claims`, and the lines that make a claim. */
export function instrument(block) {
  let code = paddedCode(block);
  const source = parse(code, block.language);
  const { comments, statements } = survey(source);
  const lines = [];
  const edits = [];
  for (const [start, comment] of comments) {
    if (!LOOKS_LIKE_A_CLAIM.test(comment)) continue;
    const line = source.getLineAndCharacterOfPosition(start).line + 1;
    const statement = statements.get(code.slice(0, start).replace(/[ \t]*$/, "").length);
    try {
      edits.push(...checkOf(statement, comment, line));
    } catch (cause) {
      throw new Error(`line ${line}: cannot check "${comment}": ${cause.message}`, { cause });
    }
    lines.push(line);
  }
  for (const [at, text] of edits.sort(([a], [b]) => b - a)) {
    code = code.slice(0, at) + text + code.slice(at);
  }
  return { code, lines };
}
