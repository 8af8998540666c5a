// What the options of one key ask of its value: `fill`, and then `validate`.

import { isPromise } from "../../graph/values.js";
import { decode } from "../decode.js";
import type { Dialect } from "../dialect.js";
import type { Entry } from "../format/document.js";
import { messageOf, valueError } from "../errors.js";
import type { Fill } from "./fill.js";
import type { StoreKeyOptions } from "../options.js";

export class KeyRules {
  readonly key: string;
  private readonly validator: StoreKeyOptions["validate"];
  private readonly fill: Fill | undefined;
  private readonly dialect: Dialect;

  constructor(key: string, options: StoreKeyOptions, fill: Fill | undefined, dialect: Dialect) {
    this.key = key;
    this.validator = options.validate;
    this.fill = fill;
    this.dialect = dialect;
  }

  validate(value: unknown): void {
    const { key, validator } = this;
    const place = { key, pointer: "" };
    let verdict: unknown;
    try {
      verdict = validator?.(value);
    } catch (error) {
      throw valueError("invalid", place, `validate refused the value: ${messageOf(error)}`, error);
    }
    if (verdict === false) throw valueError("invalid", place, "validate refused the value");
    if (isPromise(verdict)) throw valueError("invalid", place, "validate cannot be async");
  }

  /** The valid value that `saved` gives, and the entry for it. */
  load(saved: Entry): { value: unknown; entry: Entry } {
    const entry = this.fill?.(saved) ?? saved;
    const value = decode(this.key, entry, this.dialect);
    this.validate(value);
    return { value, entry };
  }
}
