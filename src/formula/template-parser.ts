// The syntax of a template: values are interpolated, and all names are built in.

import { type Builder, arityOf, functionBuilder, mathMember } from "./builders.js";
import { TEMPLATE_GRAMMAR, withGrammar } from "./grammar.js";
import { type Node, Parser, type Tree, wrongCount } from "./parser.js";
import { PLACEHOLDER, type Source } from "./source.js";

type Leaf =
  { type: "Slot"; slot: number } | { type: "Call"; build: Builder; operands: TemplateTree[] };
export type TemplateTree = Tree<Leaf>;

class TemplateParser extends Parser<Leaf> {
  override searchHook(): Node<Leaf> | undefined {
    const slot = this.source.slots.get(this.index);
    if (slot === undefined) return undefined;
    this.index += PLACEHOLDER.length;
    return { type: "Slot", slot };
  }

  override gobbleArray(): Node<Leaf> {
    this.throwError("An array must be interpolated, as in ${[1, 2]},");
  }

  /** The template has already dealt with escapes. */
  override gobbleStringLiteral(): Node<Leaf> {
    const start = this.index;
    const literal = super.gobbleStringLiteral();
    const { text, slots } = this.source;
    for (let at = start; at < this.index; at++) {
      if (slots.has(at)) this.throwError("A value cannot stand inside a string", at);
      if (text[at] === "\\") this.throwError("A string with a backslash must be interpolated", at);
    }
    return literal;
  }

  protected override gobbleNamed(first: string): TemplateTree {
    const name = first === "Math" ? this.gobbleMathMember() : first;
    const start = this.index - name.length;
    const member = mathMember(name);
    if (typeof member === "number") return { type: "Literal", value: member };
    const arity = arityOf(name);
    if (arity === undefined) {
      this.throwError(`Unknown name "${name.slice(0, 40)}" (values go in ${PLACEHOLDER})`, start);
    }
    const operands = this.gobbleCall();
    const build = functionBuilder(name, operands.length);
    if (build === undefined) this.throwError(wrongCount(name, arity, operands.length), start);
    return { type: "Call", build, operands };
  }
}

export function parseTemplate(source: Source): TemplateTree {
  return withGrammar(TEMPLATE_GRAMMAR, () => new TemplateParser(source).parseAll());
}
