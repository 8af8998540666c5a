import { readFileSync, readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const tests = (folder) => [`${folder}/**/*.test.{js,ts}`];

/** Mocks and listeners would outlast the file, and collecting garbage is slow in a used heap. */
const NEEDS_OWN_PROCESS = /vi\.(mock|hoisted)\(|support\/gc\.js|process\.(env\.TZ|on\(|chdir)/;

/** These take long, in other programs. Files with a process of their own start first. */
const SLOW = /^test\/(browser\/|package\/(git-url|tarball)|interop\/jest)/;

function filesThatCanShare() {
  const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
  return readdirSync(new URL("test", import.meta.url), { recursive: true })
    .map((name) => `test/${name.replaceAll("\\", "/")}`)
    .filter((path) => /\.test\.[jt]s$/.test(path) && !SLOW.test(path))
    .filter((path) => !NEEDS_OWN_PROCESS.test(read(path)));
}

// `npm test` has most files share their processes. In any other mode, each file has its own.
export default defineConfig(({ mode }) => {
  const shared = mode === "shared" ? filesThatCanShare() : [];
  return {
    test: {
      // Compiling and deep graphs make much young garbage, and no core is free to help collect it.
      execArgv: ["--expose-gc", "--min-semi-space-size=32", "--single-threaded-gc"],
      // Vitest would leave a core idle. `npm test` has a worker more, as some tests wait for other programs.
      maxWorkers: availableParallelism() + (mode === "shared" ? 1 : 0),
      // A limit against hangs, far above what any test needs. No test measures time.
      testTimeout: 180_000,
      hookTimeout: 180_000,
      expect: { requireAssertions: true },
      // The package ships TypeScript source.
      server: { deps: { inline: ["reactive-framework-test-suite"] } },
      projects: [
        {
          extends: true,
          test: {
            name: "node",
            include: tests("test"),
            exclude: [...tests("test/browser"), ...shared],
          },
        },
        {
          extends: true,
          test: { name: "shared", include: shared, isolate: false, setupFiles: "vitest.setup.js" },
        },
        // These need Chromium and Jupyter, which npm cannot install.
        { extends: true, test: { name: "browser", include: tests("test/browser") } },
      ],
    },
  };
});
