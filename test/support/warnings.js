import { onTestFinished, vi } from "vitest";

/** Catches what the running test passes to `console.warn`. Gives the array that it goes to. */
export function catchWarnings() {
  const warnings = [];
  const spy = vi.spyOn(console, "warn").mockImplementation((text) => void warnings.push(text));
  onTestFinished(() => spy.mockRestore());
  return warnings;
}
