// A kanban board: a list of cards, columns derived from it, and undo.

import { batch, createHistory, effect, signal, text } from "signified-ts";

const COLUMNS = ["todo", "doing", "done"] as const;
type Column = (typeof COLUMNS)[number];

interface Card {
  title: string;
  column: Column;
  points: number;
}

const cards: Card[] = [
  { title: "Design", column: "doing", points: 3 },
  { title: "Build", column: "todo", points: 8 },
];
const board = signal({ cards, limit: 10 });
const history = createHistory([board]);

const cardsIn = (column: Column) => board.cards.filter((card) => card.column === column);
const pointsIn = (column: Column) => cardsIn(column).sum((card) => card.points);

const columns = COLUMNS.map((column) => {
  const titles = cardsIn(column).map((card) => card.title);
  return text`${column} (${pointsIn(column)}): ${titles.join(", ").or("-")}`;
});
const warning = pointsIn("doing").gt(board.limit).where(" | over the limit", "");
effect(() => console.log(columns.map((column) => column.value).join(" | ") + warning.value));

function move(title: string, column: Column) {
  board.cards.find((card) => card.title === title).column.value = column;
}

board.cards.push({ title: "Test", column: "todo", points: 2 });
move("Build", "doing");
history.undo();
move("Design", "done");

// All that is still to do turns out to be harder. One batch is one line of output.
batch(() => {
  for (const card of cardsIn("todo")) card.points.value++;
});
