import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import globals from "globals";
import signified from "signified-ts/eslint";
import tseslint from "typescript-eslint";

/** From the bottom up. A layer imports only from those before it. */
const CORE = ["graph", "objects", "operators", "variable", "forwarding", "types", "api"];
const FEATURES = [
  "async",
  "effects",
  "eslint",
  "formula",
  "history",
  "inspect",
  "notebook",
  "react",
  "rows",
  "store",
];

function banning(folders) {
  const regex = `^(\\./|(\\.\\./)+)(${folders.join("|")})/|^(\\.\\./)+index\\.js$`;
  const patterns = [
    { regex, message: "Imports point down the layers." },
    { regex: "/objects/(?!index\\.js$)", message: "Import objects/ through its index." },
  ];
  return { "no-restricted-imports": ["error", { patterns }] };
}

const layerRules = [...CORE, ...FEATURES].map((layer) => {
  const above = CORE.includes(layer) ? CORE.slice(CORE.indexOf(layer) + 1) : [];
  const banned = [...above, ...FEATURES].filter((it) => it !== layer);
  return { files: [`src/${layer}/**`], rules: banning(banned) };
});

/** The same inside `objects`. The files at its top are below them all. */
const OBJECTS = ["tracking", "writes", "calls", "views"];

const objectRules = ["", ...OBJECTS.slice(0, -1)].map((folder, level) => ({
  files: [`src/objects/${folder}/*.ts`.replace("//", "/")],
  ignores: ["src/objects/index.ts"],
  rules: banning([...OBJECTS.slice(level), ...CORE.slice(2), ...FEATURES]),
}));

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser, Deno: "readonly" } } },
  {
    files: ["src/**"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
      "import-x/resolver-next": [createNodeResolver({ extensionAlias: { ".js": [".ts", ".js"] } })],
    },
    rules: {
      "import-x/no-cycle": "error",
      "import-x/no-duplicates": "error",
      "@typescript-eslint/explicit-module-boundary-types": "error",
    },
  },
  layerRules,
  objectRules,
  {
    // The plugin comes from the build, which `npm install` makes.
    files: ["examples/**/*.{ts,tsx}"],
    extends: [signified.configs.recommended],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    // Reading `.value` for the dependency alone is ordinary here.
    files: ["test/**", "bench/**"],
    rules: { "@typescript-eslint/no-unused-expressions": "off" },
  },
);
