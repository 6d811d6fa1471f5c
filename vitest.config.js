import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    exclude: ['node_modules', 'dist', 'out'],
    testTimeout: 120_000,
    hookTimeout: 180_000,
    globalSetup: 'testing/notices.js',
  },
});
