import { InputError, quote } from '../../support/errors.js';
import { listed } from '../../support/text.js';
import type { SavedResult } from '../saved-result.js';
import { adoptionTable, cascadeTable, evolveTable, sybilTable, topTierChangeTable } from './scenarios.js';
import { captureTable, scorecardTable } from './scorecard.js';
import { AUTHORS_TABLE, comparisonTable, historyTable, sweepTable } from './studies.js';
import type { StudyTable } from './study-table.js';

/** What a stopped study lacks, in one sentence or none. */
export function unfinishedNote(result: SavedResult): string[] {
  const missing = 'unfinished' in result ? result.unfinished : undefined;
  const parts = result.kind === 'scenario' && result.scenario === 'capture' ? 'the attackers' : 'the graphs';
  const what = result.kind === 'scenario' ? parts : 'some or all runs of';
  return missing ? [`Unfinished: this result lacks ${what} ${listed(missing, 2)}.`] : [];
}

/** A result may have been edited, and a text among its numbers would be drawn as NaN. */
function checkNumbers({ rows }: StudyTable): void {
  rows.forEach(({ values }, row) => {
    for (const name in values) {
      const { atLeast, atMost, estimate } = values[name] ?? {};
      const numbers: unknown[] = [atLeast, atMost, estimate?.value, estimate?.low, estimate?.high];
      const wrong = numbers.find((each) => each != null && (typeof each !== 'number' || Number.isNaN(each)));
      if (wrong !== undefined)
        throw new InputError(`in row ${row + 1}, ${name} is ${quote(wrong)}, where a number must be`);
    }
  });
}

/** Nothing, for a result without rows. */
export function studyTableOf(result: SavedResult): StudyTable | undefined {
  const table = tableOfKind(result);
  if (table) checkNumbers(table);
  return table && { ...table, context: [...unfinishedNote(result), ...table.context] };
}

function tableOfKind(result: SavedResult): StudyTable | undefined {
  switch (result.kind) {
    case 'sweep':
      return sweepTable(result);
    case 'comparison':
      return comparisonTable(result);
    case 'history':
      return historyTable(result);
    case 'paper':
      return result.experiments.stellar && historyTable(result.experiments.stellar.history, AUTHORS_TABLE);
    case 'scorecard':
      return scorecardTable(result);
    case 'scenario':
      if (result.scenario === 'capture') return captureTable(result);
      if (result.scenario === 'cascade') return cascadeTable(result);
      if (result.scenario === 'adoption') return adoptionTable(result);
      if (result.scenario === 'evolve') return evolveTable(result);
      return result.scenario === 'sybil' ? sybilTable(result) : topTierChangeTable(result);
    default:
      return undefined;
  }
}
