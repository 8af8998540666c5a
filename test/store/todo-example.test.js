import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { argumentsToRun } from "../examples/support.js";
import { temporaryFolder } from "./support.js";

function todo(cwd, ...words) {
  const { stdout, stderr } = spawnSync(process.execPath, [...argumentsToRun("todo"), ...words], {
    cwd,
    encoding: "utf8",
  });
  return (stdout + stderr).replace(/ \(\w{3} \w{3} \d\d \d{4}\)/g, "");
}

test("the list, and what was undone in it, survive a restart", () => {
  const folder = temporaryFolder();
  expect(todo(folder)).toContain("The list is empty");
  todo(folder, "add", "Milk", "add", "Tea", "add", "Oops", "undo");
  expect(todo(folder)).toBe("1. [ ] Milk\n2. [ ] Tea\n2 of 2 left to do\n");
  todo(folder, "done", "2", "remove", "1", "undo", "undo", "redo");
  expect(todo(folder)).toBe("1. [ ] Milk\n2. [x] Tea\n1 of 2 left to do\n");
});

test("mistakes are explained", () => {
  const folder = temporaryFolder();
  expect(todo(folder, "done", "1")).toContain("There is no to-do number 1");
  writeFileSync(join(folder, "todos.json"), '{"todos": [],}');
  expect(todo(folder)).toContain("JSON allows no trailing comma (line 1, column 13)");
});
