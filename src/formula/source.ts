// The text of a formula, and errors that point into it.

/** Stands for an interpolated value. Only its position counts, so no text can pass for one. */
export const PLACEHOLDER = "${…}";

/** How much of a long line an error shows on each side of the column. */
const CONTEXT = 40;

const LINE_END = /\r\n|[\n\r\u2028\u2029]/;

export class Source {
  readonly text: string;
  /** For each position at which a value stands: which value it is. */
  readonly slots = new Map<number, number>();

  constructor(strings: readonly string[]) {
    this.text = strings.join(PLACEHOLDER);
    let position = 0;
    for (let slot = 0; slot < strings.length - 1; slot++) {
      position += strings[slot].length;
      this.slots.set(position, slot);
      position += PLACEHOLDER.length;
    }
  }

  error(problem: string, position: number): SyntaxError {
    return new SyntaxError(this.locate(problem, position));
  }

  /** The message for `problem`, with its place and a caret under that. */
  locate(problem: string, position: number): string {
    const lines = this.text.slice(0, position).split(LINE_END);
    const before = lines.at(-1)!;
    const [after] = this.text.slice(position, position + CONTEXT).split(LINE_END);
    const line = LINE_END.test(this.text) ? `line ${lines.length}, ` : "";
    const lead = before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before;
    const caret = `${lead.replace(/[^\t]/g, " ")}^`;
    return `${problem} at ${line}column ${before.length + 1} of the formula\n${lead}${after}\n${caret}`;
  }
}
