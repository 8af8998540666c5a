import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const DEPTH = 8;
const EXPRESSIONS = 500;

/** A model in which each level has fields, methods, collections, and the next level. */
function model() {
  const levels = Array.from(
    { length: DEPTH },
    (_, at) => `interface Level${at} {
      id: number; name: string; note?: string; created: Date; scores: number[];
      rows: { label: string; amount${at}: number }[]; byKey: Map<string, Level${at}>;
      parent: Level${at} | null; describe(prefix: string): string; next: Level${(at + 1) % DEPTH};
    }`,
  );
  return `${levels.join("\n")}\ndeclare const data: Level0;\n`;
}

const ENDINGS = [
  (n) => `id.add(${n}).mul(root.id).gt(100).where("bulk", "retail").toUpperCase()`,
  (n) => `name.trim().toLowerCase().split(" ")[0].length.add(${n})`,
  (n) => `scores.map((score) => score.toFixed(${n % 9})).filter((s) => s !== "").join(", ")`,
  (n) => `rows.filter((row) => row.label.length > ${n})[0].label.padEnd(${n})`,
  (n) => `parent.parent.note.orElse("none ${n}").length.pow(2).round(1)`,
  (n) => `byKey.get("k${n}").describe(root.name).orElse("").add("!")`,
  (n) => `created.getFullYear().sub(${n}).pipe((year) => ({ year })).year.neg()`,
];

function secondsToCheck(file) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = [
    "--ignoreConfig",
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--module",
    "nodenext",
    "--target",
    "es2023",
  ];
  const start = performance.now();
  execFileSync(process.execPath, [tsc, ...flags, file], {
    stdio: ["ignore", "inherit", "inherit"],
  });
  return (performance.now() - start) / 1000;
}

/** The best of three times for `tsc` on the model alone, and with the expressions. */
export function typeCheckSeconds() {
  const folder = mkdtempSync(join(tmpdir(), "signified-types-"));
  const entry = JSON.stringify(fileURLToPath(import.meta.resolve("signified-ts")));
  const expressions = Array.from({ length: EXPRESSIONS }, (_, n) => {
    const chain = `root.${"next.".repeat(n % DEPTH)}${ENDINGS[n % ENDINGS.length](n)}`;
    return `export const e${n}: string | number = ${chain}.value;`;
  });
  const sources = [
    `${model()}export {};`,
    `import { signal } from ${entry};\n${model()}const root = signal(data);\n${expressions.join("\n")}`,
  ];
  try {
    return sources.map((source, at) => {
      const file = join(folder, `${at}.mts`);
      writeFileSync(file, source);
      return Math.min(...[1, 2, 3].map(() => secondsToCheck(file)));
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
