// From the bytes of a file to its text.

import { StoreError } from "../errors.js";
import { positionIn } from "../format/json.js";

/** JSON starts with an ASCII character, so without a byte-order mark the zero bytes tell. */
function encodingOf([first, second, third, fourth]: Uint8Array): string {
  const isLittle = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  if (isLittle) return third === 0 && fourth === 0 ? "UTF-32" : "UTF-16LE";
  if (first === 0 && second === 0) return third || fourth ? "UTF-32" : "UTF-8";
  return first === 0 || (first === 0xfe && second === 0xff) ? "UTF-16BE" : "UTF-8";
}

/** A legacy code page is refused: nothing in the file says which one it is. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  if (encoding === "UTF-32") throw new StoreError("corrupt", "it is in UTF-32; save it as UTF-8");
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const position = positionIn(text, text.indexOf("\uFFFD"));
    throw new StoreError("corrupt", `it is not valid ${encoding} (${position}); save it as UTF-8`);
  }
}
