import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  LISTING,
  REGENERATE,
  holdingAny,
  isType,
  listingOf,
  readApi,
  undocumented,
} from "./api.js";
import { ENTRIES } from "./entries.js";
import { temporaryFolder } from "./support.js";

const folder = await temporaryFolder();
const api = readApi(ENTRIES);

test("api.txt is up to date", async () => {
  const advice = `The public API has changed. If that is meant, run: ${REGENERATE}\n`;
  const checkedIn = await readFile(LISTING, "utf8");
  expect(listingOf(api), advice).toBe(checkedIn.replaceAll("\r\n", "\n"));
});

test("every exported type has JSDoc, and every exported value has it with an example", () => {
  expect(undocumented(api)).toEqual([]);
});

test("no public type contains any", () => {
  expect(holdingAny(api)).toEqual([]);
});

test.each(api.exported)(
  "$name exports at run time just the values that it declares",
  async (entry) => {
    const isValue = ({ statements }) => statements.some((statement) => !isType(statement));
    const declared = entry.exports.filter(isValue).map(({ name }) => name);
    expect(Object.keys(await import(entry.name)).sort()).toEqual(declared);
  },
);

describe("on a flawed sample", async () => {
  const hidden = `
    interface Deep { loose: any[] }
    export interface Options { deep: Deep }
    export interface Unused { loose: any }`;
  const index = `
    import type { Options } from "./hidden.js";
    /** Fine. @example good({}); */
    export declare function good(options: Options): void;
    export declare function good(): void;
    /** No example. */
    export declare const terse: ReturnType<typeof JSON.parse>;
    export type Bare = string;
    /** Fine. @example new Box(); */
    declare class Inner { private secret; size: number; }
    export { Inner as Box };`;
  await writeFile(join(folder, "hidden.d.ts"), hidden);
  await writeFile(join(folder, "index.d.ts"), index);
  const sample = readApi([{ name: "sample", types: join(folder, "index.d.ts") }]);

  test("missing JSDoc is found", () => {
    expect(undocumented(sample)).toEqual(["type Bare", "value terse"]);
  });

  test("any is found behind a name and in a type that is not exported", () => {
    expect(holdingAny(sample)).toEqual(["terse", "Deep"]);
  });

  test("the listing has overloads, members and what they lead to, and nothing private", () => {
    const listing = listingOf(sample);
    expect(listing).toContain("function good(options: Options): void;\nfunction good(): void;");
    expect(listing).toContain("// Exported as Box:\nclass Inner {\n    size: number;\n}");
    expect(listing).toContain("interface Deep {\n    loose: any[];\n}");
    expect(listing).not.toMatch(/Unused|secret|Fine/);
  });
});
