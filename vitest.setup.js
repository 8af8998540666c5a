// Runs before each test file that shares its process. The file gets a new copy of the library, as in
// a process of its own. The packages in node_modules, which are slow to load, stay.

import { afterAll, vi } from "vitest";

vi.resetModules();
// Or this copy would take the last one for a second installation.
delete globalThis[Symbol.for("signified-ts")];

afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
});
