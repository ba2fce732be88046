// `npm run test:quick`: the libraries' tests that need nothing but Node.
import { defineConfig } from 'vitest/config';
import base from '../vitest.config.js';

export default defineConfig({
  ...base,
  test: { ...base.test, include: ['libs/**/*.test.ts'], env: { ODDLOBE_TEST_QUICK: '1' } },
});
