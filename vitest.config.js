import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{js,ts}"],
    // These need a browser, and have their own script.
    exclude: process.env.SIGNIFIED_BROWSER ? [] : ["test/browser/**"],
    execArgv: ["--expose-gc"],
    // A limit against hangs, far above what any test needs. No test measures time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true },
    // The package ships TypeScript source.
    server: { deps: { inline: ["reactive-framework-test-suite"] } },
  },
});
