// What the tests of a file share: a server, and in each front end a notebook.

import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { startJupyter } from "./jupyter.js";

/** Text that would run, load or be typeset if it were taken for anything but text. */
export const ATTACK = `</script><script>window.ran = 1</script><img src=x onerror="window.ran = 1"> $1 $2 *a* &amp;`;

export function useJupyter() {
  const jupyter = {};
  beforeAll(async () => void Object.assign(jupyter, await startJupyter()));
  afterAll(() => jupyter.stop?.());
  return jupyter;
}

/** Opens a notebook before the tests, hands it to `keep`, and fails a test in which its page throws. */
export function useNotebook(open, keep) {
  let notebook;
  beforeAll(async () => keep((notebook = await open())));
  afterEach(() => expect(notebook.mishaps.splice(0)).toEqual([]));
  afterAll(() => notebook?.close());
}
