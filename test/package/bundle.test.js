import { basename } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "../support/run.js";

/** Bundles one export of the built package. Gives its code, and the built files that added any. */
async function bundle(name) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export { ${name} } from "signified-ts";`, resolveDir: ROOT },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    metafile: true,
    write: false,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const files = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
  return { code: outputFiles[0].text, files: files.map((file) => basename(file)) };
}

test("a minified bundle of signal alone keeps operators, forwarding and writes", async () => {
  const { code } = await bundle("signal");
  const { signal } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const person = signal({ name: " Ada ", scores: [3] });
  const label = person.name.trim().add(": ").add(person.scores[-1].pow(2).toFixed(1));
  expect(label.value).toBe("Ada: 9.0");
  person.name = "Bo";
  person.scores.push(4);
  expect(label.value).toBe("Bo: 16.0");
});

test("a bundle of signal alone has code from the engine only", async () => {
  expect((await bundle("signal")).files).toEqual(["engine.js"]);
});

// Otherwise the test above would pass with the features in the engine.
test.each(["resource", "watch", "createHistory", "transaction", "explain", "plugins"])(
  "%s is built outside the engine",
  async (name) => {
    expect((await bundle(name)).files).toContain("index.js");
  },
);
