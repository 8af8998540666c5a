import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./kernel.js";

test.each(["flights", "weather"])(
  "%s is kept without outputs, which would hold a control's address",
  (name) => {
    const { cells } = JSON.parse(readFileSync(join(ROOT, `examples/${name}.ipynb`), "utf8"));
    expect(cells.flatMap(({ outputs }) => outputs ?? [])).toEqual([]);
  },
);
