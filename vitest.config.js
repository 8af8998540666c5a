import { defineConfig } from "vitest/config";

const tests = (folder) => [`${folder}/**/*.test.{js,ts}`];

export default defineConfig({
  test: {
    execArgv: ["--expose-gc"],
    // A limit against hangs, far above what any test needs. No test measures time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { requireAssertions: true },
    // The package ships TypeScript source.
    server: { deps: { inline: ["reactive-framework-test-suite"] } },
    projects: [
      {
        extends: true,
        test: { name: "node", include: tests("test"), exclude: tests("test/browser") },
      },
      // These need Chromium and Jupyter, which npm cannot install.
      { extends: true, test: { name: "browser", include: tests("test/browser") } },
    ],
  },
});
