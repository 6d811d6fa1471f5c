import type { SavedResult } from '../saved-result.js';
import { adoptionTable, cascadeTable, evolveTable, sybilTable, topTierChangeTable } from './scenarios.js';
import { comparisonTable, historyTable, sweepTable } from './studies.js';
import type { StudyTable } from './study-table.js';

/** Nothing, for a result without rows. */
export function studyTableOf(result: SavedResult): StudyTable | undefined {
  switch (result.kind) {
    case 'sweep':
      return sweepTable(result);
    case 'comparison':
      return comparisonTable(result);
    case 'history':
      return historyTable(result);
    case 'paper':
      return result.experiments.stellar && historyTable(result.experiments.stellar.history);
    case 'scenario':
      if (result.scenario === 'cascade') return cascadeTable(result);
      if (result.scenario === 'adoption') return adoptionTable(result);
      if (result.scenario === 'evolve') return evolveTable(result);
      return result.scenario === 'sybil' ? sybilTable(result) : topTierChangeTable(result);
    default:
      return undefined;
  }
}
