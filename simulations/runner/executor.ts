import type { Control } from '../../support/control.js';
import type { Cell } from './cell.js';

/**
 * Sees to it that the outcomes of these cells are saved in the folder. It may end early, as when it is
 * interrupted: what counts is only what the folder holds afterwards.
 */
export type Executor = (cells: readonly Cell[], folder: string, control: Control) => Promise<void>;
