// Says up front which tests will be skipped on this machine, and what they need.
import { BROWSER, DATA, INSTALL, onPath, SLURM } from './environment.js';

export default function announceSkips() {
  if (!DATA)
    console.warn('Skipping the tests on real data: set FBAS_LAB_DATA to a folder with caida/ and stellar/.');
  if (!BROWSER) console.warn('Skipping the browser test: put chromium on the PATH, or set FBAS_LAB_BROWSER.');
  if (!SLURM) console.warn('Skipping the tests on a real Slurm: .ci/run starts one and sets FBAS_LAB_SLURM.');
  if (!INSTALL) console.warn('Skipping the tests that install the package: set FBAS_LAB_INSTALL=1.');
  for (const shell of ['bash', 'zsh', 'fish'].filter((name) => !onPath(name)))
    console.warn(`Skipping the tests in ${shell}: it is not on the PATH.`);
}
