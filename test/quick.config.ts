// `npm run test:quick`: the libraries' tests that need only Node, and neither train nor store.
import { defineConfig } from 'vitest/config';
import base from '../vitest.config.js';

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['libs/**/*.test.ts'],
    exclude: ['libs/{detector,history,oddlobe,simulator}/**'],
    env: { ODDLOBE_TEST_QUICK: '1' },
  },
});
