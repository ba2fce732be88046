import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import manifest from './package.json' with { type: 'json' };

// Tests import the sources behind package.json's #names. Workers and child processes run dist/.
const alias = Object.entries(manifest.imports).map(([name, built]) => ({
  find: new RegExp(`^${name}$`),
  replacement: join(import.meta.dirname, built.replace(/^\.\/dist\/(.+)\.js$/, '$1.ts')),
}));

export default defineConfig({
  resolve: { alias },
  test: {
    include: ['{apps,libs,deploy,bench,test}/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
  },
});
