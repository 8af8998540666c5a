/**
 * How often a seeded test runs: a fifth of `thorough`, so that `npm test` is quick. `npm run
 * test:thorough` runs all of them, and the variable `SEEDS` sets a number of your own.
 */
export function seeds(thorough) {
  const { SEEDS, THOROUGH } = process.env;
  return Number(SEEDS ?? (THOROUGH ? thorough : Math.ceil(thorough / 5)));
}
