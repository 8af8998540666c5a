import { describe, expect, test } from "vitest";
import { Jsep } from "jsep";
import { formula } from "../../src/formula/index.js";
import { manifest } from "../package/entries.js";

const characters = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code));

function javascriptSkips(character) {
  try {
    return new Function(`return (${character}Math${character}.${character}PI${character})`)() > 3;
  } catch {
    return false;
  }
}

describe("whitespace", () => {
  const candidates = characters.filter((its) => /[\p{Z}\p{Cc}\p{Cf}]/u.test(its));
  const spaces = candidates.filter(javascriptSkips);

  test("all that JavaScript skips is skipped, between any two tokens", () => {
    const tokens = " - Math . max ( PI , 1e1 , E ) * 2 < 0 && true ? 'a' : null ".split(" ");
    expect(spaces).toEqual(expect.arrayContaining([..."\v\f\u00a0\u2009\u2028\u3000\ufeff"]));
    for (const space of spaces) {
      expect(formula([tokens.join(space)]).value).toBe("a");
      expect(formula([space, `${space}+${space}`, space], 1, 2).value).toBe(3);
      expect(formula([`"${space}"`]).value).toBe(space);
    }
  });

  test("nothing else is", () => {
    for (const other of candidates.filter((its) => !spaces.includes(its))) {
      expect(() => formula([`PI${other}* 2`])).toThrow(/at column 3 of/);
    }
  });

  test.each(["\n", "\r", "\r\n", "\u2028", "\u2029"])("%j ends a line of an error", (end) => {
    expect(() => formula([`1 +${end} * 2${end}+ 3`])).toThrow(
      "at line 2, column 2 of the formula\n * 2\n ^",
    );
  });
});

describe("a pasted sign", () => {
  test.each([
    ["−3", 1, "- in place of −"],
    ["5 – 3", 3, "- in place of –"],
    ["5 * —3", 5, "- in place of —"],
    ["1e−3", 3, "- in place of −"],
    ["3 × 2", 3, "* in place of ×"],
    ["PI×2", 3, "* in place of ×"],
    ["Math.E·2", 7, "* in place of ·"],
    ["(6÷2)", 3, "/ in place of ÷"],
    ["1 ≤ 2", 3, "<= in place of ≤"],
    ["1 ≥ 2", 3, ">= in place of ≥"],
    ["true≠false", 5, "!= in place of ≠"],
    ["¬true", 1, "! in place of ¬"],
    ["“yes”", 1, '" in place of “'],
    ["true ? ‘a’ : 1", 8, "' in place of ‘"],
    ['"yes”', 5, '" in place of ”'],
    ["2 * π", 5, "PI in place of π"],
    ["√2", 1, "sqrt(…) in place of √"],
    ["PI²", 3, "** 2 in place of ²"],
    ["10⁻¹²", 3, "** -12 in place of ⁻¹²"],
    ["½ * 3", 1, "1/2 in place of ½"],
    ["max（1, 2)", 4, "( in place of （"],
    ["max(1，2)", 6, ", in place of ，"],
    ["1 ＋ 2", 3, "+ in place of ＋"],
  ])("in %s, at column %i, is answered with: Write %s", (text, column, advice) => {
    expect(() => formula([text])).toThrow(SyntaxError);
    expect(() => formula([text])).toThrow(`Write ${advice} at column ${column} of`);
  });

  test("that cannot be seen is named by its code", () => {
    expect(() => formula`1 +\u200b 2`).toThrow("Delete the invisible character U+200B at column 4");
  });

  test("is ordinary text in a string", () => {
    expect(formula`"−3 × “2”"`.value).toBe("−3 × “2”");
  });

  test("that stands for nothing in a formula gets no advice", () => {
    expect(() => formula`1 ± 2`).toThrow('Expected an operator but found "±"');
    expect(() => formula`€5`).toThrow('Expected an operand but found "€"');
    expect(() => formula`größe * 2`).toThrow('Unknown name "größe"');
  });
});

test("users get the very version of jsep that is tested", () => {
  expect(manifest.dependencies.jsep).toBe(Jsep.version);
});
