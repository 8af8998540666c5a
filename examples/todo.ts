// A to-do list that survives a restart, with undo.
//
//   npx tsx examples/todo.ts                      shows the list
//   npx tsx examples/todo.ts add "Buy milk"
//   npx tsx examples/todo.ts done 1 remove 2 undo
//
// The list is kept in todos.json in the working folder. Commands can follow one another, and `undo`
// and `redo` reach the commands of the same run.

import { createHistory, text } from "signified-ts";
import { StoreError, createStore } from "signified-ts/store";
import { fileStorage } from "signified-ts/store/file";

const USAGE = "Commands: add TITLE, done NUMBER, remove NUMBER, undo, redo";

interface Todo {
  title: string;
  done: boolean;
  added: Date;
}

class UsageError extends Error {}

function main(words: string[]) {
  const store = createStore(fileStorage("todos.json"));
  const todos = store.signal<Todo[]>("todos", [], { validate: Array.isArray });
  // Made after loading, so that undo stops at the saved list.
  const history = createHistory([todos]);

  const open = todos.filter((todo) => !todo.done).length;
  const summary = text`${open} of ${todos.length} left to do`;

  function takeIndex() {
    const word = words.shift();
    const number = Number(word);
    if (Number.isInteger(number) && number >= 1 && number <= todos.length.value) return number - 1;
    throw new UsageError(`There is no to-do number ${word ?? "given"}`);
  }

  function takeTitle() {
    const title = words.shift();
    if (!title) throw new UsageError("add needs a title");
    return title;
  }

  const commands = new Map<string, () => void>([
    ["add", () => todos.push({ title: takeTitle(), done: false, added: new Date() })],
    ["done", () => (todos[takeIndex()].done.value = true)],
    ["remove", () => todos.splice(takeIndex(), 1)],
    ["undo", () => history.undo() || console.log("Nothing to undo in this run")],
    ["redo", () => history.redo() || console.log("Nothing to redo in this run")],
  ]);

  for (let name = words.shift(); name !== undefined; name = words.shift()) {
    const command = commands.get(name);
    if (!command) throw new UsageError(`There is no command "${name}"`);
    command();
  }

  todos.value.forEach(({ title, done, added }, index) => {
    console.log(`${index + 1}. [${done ? "x" : " "}] ${title} (${added.toDateString()})`);
  });
  console.log(todos.length.value > 0 ? summary.value : `The list is empty. ${USAGE}`);
  // There is no call to save: the store makes one save when this run ends.
}

try {
  main(process.argv.slice(2));
} catch (error) {
  if (error instanceof UsageError) console.error(`${error.message}. ${USAGE}`);
  else if (error instanceof StoreError) console.error(error.message);
  else throw error;
  process.exitCode = 1;
}
