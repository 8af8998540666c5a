import { readFileSync, rmSync } from "node:fs";
import typescript from "@rollup/plugin-typescript";

const manifest = JSON.parse(readFileSync(new URL("package.json", import.meta.url), "utf8"));
const dependencies = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
const dir = "dist";

/** `./dist/store/file.js` in the manifest's exports is built from `src/store/file.ts`. */
const input = Object.fromEntries(
  Object.values(manifest.exports)
    .flatMap((target) => target.default?.match(/^\.\/dist\/(.*)\.js$/)?.[1] ?? [])
    .map((name) => [name, `src/${name}.ts`]),
);

rmSync(dir, { recursive: true, force: true });

export default {
  input,
  external: (id) => id.startsWith("node:") || dependencies.includes(id),
  plugins: [
    typescript({
      noEmitOnError: true,
      compilerOptions: { declaration: true, outDir: dir, declarationDir: dir },
    }),
  ],
  output: {
    dir,
    format: "es",
    chunkFileNames: "[name].js",
    // One chunk holds the graph for all entries. It also keeps the set-up of `Variable.prototype`
    // beside the classes, where no bundler can take the one without the other.
    manualChunks: (id) =>
      /src[\\/](graph|objects|operators|variable)[\\/]/.test(id) ? "engine" : undefined,
  },
};
