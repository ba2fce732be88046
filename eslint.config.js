import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';
import { noImportCycle } from './scripts/no-import-cycle.js';

const tests = ['**/*.test.ts', '**/testing/**', 'test/**'];
const appNames = readdirSync(new URL('apps', import.meta.url)).join('|');

const apps = {
  regex: `(^|/)apps/|^#(${appNames})(/|$)`,
  message: 'Apps import libs, never the reverse.',
};
const insides = {
  regex: '^\\.\\./(.*/)?src/',
  message: 'Import a library or another app through its #name in package.json.',
};
const services = {
  regex: '^#(archive|scorer)$',
  message: 'The services know each other only by their messages.',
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
    plugins: { oddlobe: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: {
      eqeqeq: 'error',
      'oddlobe/no-import-cycle': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  // Benchmarks and scripts may take an app apart, as tests do.
  forbid(['bench/**', 'scripts/**'], { ...insides, regex: '/libs/[^/]+/src/' }),
  forbid(['apps/cli/**'], insides),
  forbid(['apps/{archive,scorer}/**'], insides, services),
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
    rules: { 'oddlobe/no-import-cycle': 'off' },
  },
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
    rules: { '@typescript-eslint/explicit-function-return-type': 'off' },
  },
);
