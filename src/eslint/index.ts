import { noEditInQuery } from "./no-edit-in-query.js";
import { noHandleAsValue } from "./no-handle-as-value.js";
import { noImpossibleEq } from "./no-impossible-eq.js";
import { noViewComparison } from "./no-view-comparison.js";

const meta = { name: "signified-ts/eslint", namespace: "signified" };
const rules = {
  "no-handle-as-value": noHandleAsValue,
  "no-impossible-eq": noImpossibleEq,
  "no-edit-in-query": noEditInQuery,
  "no-view-comparison": noViewComparison,
};
const core = { meta, rules };

// The type is spelled out so that the declarations need neither ESLint nor TypeScript installed.
/**
 * An ESLint plugin that finds a handle used where its value was meant, as in `if (a.gt(b))`,
 * `eq` between types that cannot be equal, a query's callback that edits its element, and `===`
 * between a view and a plain object. It needs type information from typescript-eslint.
 *
 * @example
 * export default defineConfig({
 *   files: ["src/**"],
 *   extends: [tseslint.configs.base, signified.configs.recommended],
 *   languageOptions: { parserOptions: { projectService: true } },
 * });
 */
const plugin: {
  meta: { name: string; namespace: string };
  configs: {
    /** Turns on every rule, as an error. */
    recommended: {
      name: string;
      plugins: { signified: { meta: { name: string } } };
      rules: Record<string, "error">;
    };
  };
} = Object.assign(core, {
  configs: {
    recommended: {
      name: "signified/recommended",
      // ESLint refuses two objects under one name, so this is the very one that is exported.
      plugins: { signified: core },
      rules: Object.fromEntries(
        Object.keys(rules).map((rule) => [`signified/${rule}`, "error"] as const),
      ),
    },
  },
});

export default plugin;
