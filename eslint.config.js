import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const tests = ['**/*.test.ts', '**/testing/**', 'test/**'];
const apps = { regex: '(^|/)apps/', message: 'Apps import libs, never the reverse.' };
const insides = {
  regex:
    '(libs/|\\.\\./)(cosfire|detector|history|imaging|lof|messages|service|settings|simulator|transport|wasm)/src/',
  message: 'Import a library through its #name.',
};
const infrastructure = {
  regex: '^(@nestjs/|kafkajs|@duckdb/|#(history|messages|service|transport)$)',
  message: 'The science libraries know nothing of Nest, Kafka or DuckDB.',
};

const forbid = (files, ...patterns) => ({
  files,
  ignores: tests,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['dist/', '.cache/'] },
  js.configs.recommended,
  typescript.configs.recommendedTypeChecked,
  {
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  forbid(['apps/**', 'bench/**', 'scripts/**'], insides),
  forbid(['libs/**'], apps, insides),
  forbid(['libs/{imaging,cosfire,lof,detector,simulator,wasm}/**'], apps, insides, infrastructure),
  {
    files: tests,
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'off',
      '@typescript-eslint/no-unsafe-argument': 'off',
      '@typescript-eslint/no-unsafe-assignment': 'off',
      '@typescript-eslint/no-unsafe-call': 'off',
      '@typescript-eslint/no-unsafe-member-access': 'off',
      '@typescript-eslint/no-unsafe-return': 'off',
    },
  },
  {
    // JavaScript has no annotations, and AssemblyScript is type-checked by its own compiler.
    files: ['**/*.{js,mjs}', '**/assembly/**'],
    extends: [typescript.configs.disableTypeChecked],
  },
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
    rules: { '@typescript-eslint/explicit-function-return-type': 'off' },
  },
);
