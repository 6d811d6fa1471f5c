// yargs for parsing only. The build replaces this module with a bundle that cannot lay out help; see bundle.mjs.
export { default as yargs } from 'yargs';
