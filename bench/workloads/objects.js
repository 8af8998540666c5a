import { range } from "./common.js";

export const rowsOf = (count) => range(count, (id) => ({ id, name: `row ${id}`, quantity: 0 }));

/** Every row has an effect on its quantity, and one row is written. */
export const writingOneOf =
  (count) =>
  ({ reactive, effect }) => {
    const rows = reactive(rowsOf(count));
    let total = 0;
    for (let at = 0; at < count; at++) effect(() => void (total += rows[at].quantity));
    // Rounds repeat, and a write of the value that is there would cost nothing.
    let writes = 0;
    return (round) => {
      total = 0;
      rows[(round * 7919) % count].quantity = ++writes;
      return total;
    };
  };

/** Making the rows is timed too, and costs every library the same. */
export const wrapping = {
  "10,000 rows, one read":
    ({ reactive }) =>
    () =>
      reactive(rowsOf(10_000))[5].id,
  "10,000 rows, all read":
    ({ reactive }) =>
    () => {
      const rows = reactive(rowsOf(10_000));
      let total = 0;
      for (let at = 0; at < 10_000; at++) total += rows[at].id;
      return total;
    },
};

export const writing = {
  "one of 10,000 watched fields": writingOneOf(10_000),
  "one of 100,000 watched fields": writingOneOf(100_000),
};
