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

/**
 * V8 reaches an exported binding through a cell, and never treats it as a constant, even inside its
 * own module. So the engine exports copies, and its hot paths keep the originals to themselves.
 */
const exportCopies = {
  name: "export-copies",
  renderChunk(code, chunk) {
    if (chunk.name !== "engine") return null;
    const { start, specifiers } = this.parse(code).body.at(-1);
    const copies = specifiers.map(({ local }) => `const exported_${local.name} = ${local.name};`);
    const names = specifiers.map(
      ({ local, exported }) => `exported_${local.name} as ${exported.name}`,
    );
    return `${code.slice(0, start)}${copies.join("\n")}\nexport { ${names.join(", ")} };\n`;
  },
};

export default {
  input,
  external: (id) => id.startsWith("node:") || dependencies.includes(id),
  plugins: [
    typescript({
      noEmitOnError: true,
      compilerOptions: { declaration: true, outDir: dir, declarationDir: dir },
    }),
    exportCopies,
  ],
  output: {
    dir,
    format: "es",
    banner: ({ name }) => (name === "react/index" ? '"use client";' : ""),
    chunkFileNames: "[name].js",
    // One chunk holds the graph for all entries. It also keeps the set-up of `Variable.prototype`
    // beside the classes, where no bundler can take the one without the other.
    manualChunks: (id) =>
      /src[\\/](graph|objects|operators|variable|forwarding|api)[\\/]/.test(id)
        ? "engine"
        : undefined,
  },
};
