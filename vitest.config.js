import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const LONGEST = /(docs|scripts\/(install|reports|sweep|explore)|real-data)\.test\.ts$/;

/** A long file that starts last would leave the other cores idle. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => Number(LONGEST.test(moduleId));
    return (await super.sort(files)).toSorted((a, b) => isLong(b) - isLong(a));
  }
}

export default defineConfig({
  test: {
    exclude: ['node_modules', 'dist', 'out'],
    // Vitest would leave one core idle, which on two is half of them.
    maxWorkers: '100%',
    execArgv: ['--single-threaded-gc'],
    sequence: { sequencer: LongestFirst },
    // The tests of the cache turn it on, in a folder of their own.
    env: { FBAS_LAB_CACHE: 'off' },
    testTimeout: 120_000,
    hookTimeout: 180_000,
    globalSetup: 'testing/notices.js',
  },
});
