// Signs that come with text from a document or a web page, and what a formula has in their place.

const SPELLINGS: [signs: RegExp, spelling: string][] = [
  [/[\p{Dash}˗➖]/u, "-"],
  [/[➕]/u, "+"],
  [/[×✕✖⨉⨯·⋅∙•∗⁎]/u, "*"],
  [/[÷∕⁄➗]/u, "/"],
  [/[≤≦⩽]/u, "<="],
  [/[≥≧⩾]/u, ">="],
  [/[≠≢]/u, "!="],
  [/[≡⩵＝]/u, "=="],
  [/[≪]/u, "<<"],
  [/[≫]/u, ">>"],
  [/[∧]/u, "&&"],
  [/[∨]/u, "||"],
  [/[¬]/u, "!"],
  [/[“”„‟«»″]/u, '"'],
  [/[‘’‚‛‹›′´]/u, "'"],
  [/[√]/u, "sqrt(…)"],
  [/[∛]/u, "cbrt(…)"],
  [/[π𝜋]/u, "PI"],
  [/[∞]/u, "Infinity"],
];

/** A sign is one character, except that an exponent is all of its raised ones. */
const SIGN = /^(?:(?<exponent>[⁺⁻⁰¹²³⁴-⁹]+)|\P{ASCII})/u;
const INVISIBLE = /[\p{Cf}\p{Cc}\p{Variation_Selector}]/u;

function spellingOf(sign: string): string | undefined {
  if (/^\p{ASCII}$/u.test(sign)) return sign;
  const listed = SPELLINGS.find(([signs]) => signs.test(sign))?.[1];
  // Unicode knows the plain forms of wide signs, raised digits and fractions.
  const plain = sign.normalize("NFKC");
  if (listed !== undefined || plain === sign) return listed;
  const parts = [...plain].map(spellingOf);
  return parts.includes(undefined) ? undefined : parts.join("");
}

/** What to do about the start of `text`, if that is a pasted sign. */
export function adviceOnSign(text: string): string | undefined {
  const match = SIGN.exec(text);
  if (match === null) return undefined;
  const [sign] = match;
  if (match.groups?.exponent)
    return `Write ** ${[...sign].map(spellingOf).join("")} in place of ${sign}`;
  if (INVISIBLE.test(sign)) {
    const code = sign.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
    return `Delete the invisible character U+${code}`;
  }
  const spelling = spellingOf(sign);
  return spelling === undefined ? undefined : `Write ${spelling} in place of ${sign}`;
}
