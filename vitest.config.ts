import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: {
    // Tests import the libraries' sources. Workers and child processes run the build in dist/.
    alias: [{ find: /^#([a-z]+)$/, replacement: `${import.meta.dirname}/libs/$1/src/index.ts` }],
  },
  test: {
    include: ['{apps,libs,deploy,bench,test}/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
  },
});
