/** What `smoke.js` must print, wherever it runs. */
export const SMOKE_FINDINGS = {
  effect: [5, 13],
  operators: 15,
  forwarding: ["Hello, ADA (0)", "Hello, GRACE (1)"],
  hiddenState: [0, 10],
  builtIn: "/a",
  history: [1, 3],
  deepChain: 50_009,
  error: "TypeError",
  awaited: true,
  iterated: 12,
};
