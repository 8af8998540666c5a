// A workload sets up its graph, and returns the function to time. That function gets the number of
// the round, and returns a number that must come out the same in every library.

export const range = (length, make) => Array.from({ length }, (_, at) => make(at));

/** A seeded source of whole numbers below a bound. */
export function randomSource(seed) {
  return (bound) => (seed = (seed * 48271) % 2147483647) % bound;
}

/** Has an effect on each of `ends` add to a total. Returns the function that takes the total. */
export function watchAll({ effect, read }, ends) {
  let total = 0;
  for (const end of ends) effect(() => void (total += read(end)));
  return () => {
    const taken = total;
    total = 0;
    return taken;
  };
}

/** Returns the function that reads and sums `ends`. */
export function pollAll({ read }, ends) {
  return () => {
    let total = 0;
    for (const end of ends) total += read(end);
    return total;
  };
}

/** A workload that writes to the sources in turn, and after each write collects the ends. */
export function updating(build, collect = watchAll) {
  return (library) => {
    const { sources, ends } = build(library);
    const take = collect(library, ends);
    const { write } = library;
    take();
    return (round) => {
      write(sources[round % sources.length], round + 1);
      return take();
    };
  };
}
