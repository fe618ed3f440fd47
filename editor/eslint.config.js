// `npm run lint` starts ESLint at the top of the repository, so that it takes in the tests too.
import js from "@eslint/js";
import typescript from "typescript-eslint";

export default [
  { ignores: ["wasm/src/generated/"] },
  js.configs.recommended,
  ...typescript.configs.strictTypeChecked.map((config) => ({ ...config, files: ["**/*.ts"] })),
  {
    files: ["**/*.ts"],
    languageOptions: {
      parserOptions: {
        project: [
          "tsconfig.json",
          "../tests/editor/tsconfig.json",
          "../wasm/src/tsconfig.json",
          "../tests/wasm/tsconfig.json",
        ],
      },
    },
    rules: {
      "@typescript-eslint/no-confusing-void-expression": "off",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-floating-promises": [
        "error",
        { allowForKnownSafeCalls: [{ from: "package", package: "node:test", name: "test" }] },
      ],
      // Users' text stays text.
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
];
