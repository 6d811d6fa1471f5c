import type { ScorecardResult } from '../../simulations/studies/scorecard/result.js';
import { counted } from '../../support/text.js';
import { criteriaTable } from '../articles/scorecard/criteria.js';
import { failuresOf } from '../articles/scorecard/failures.js';
import { cautionsOf, headlinesOf } from '../articles/scorecard/findings.js';
import { scorecardTable } from '../table/scorecard.js';
import { labelled, tableText } from './layout.js';

const MOST_HEADLINES = 3;
const MOST_ROWS = 16;

/** The headlines, the table, and the first failure of the first policy, which is mostly the user's own. The page has the rest. */
export function scorecardText(result: ScorecardResult): string {
  const table = criteriaTable(result, scorecardTable(result), MOST_ROWS);
  const [own] = result.scorecard;
  const failures = failuresOf(result, own);
  const more = failures.length > 1 ? ` The report has ${counted(failures.length - 1, 'more failure')}.` : '';
  const first = failures
    .slice(0, 1)
    .map(
      ({ sentence, command }) => `${labelled('•', `${own.policy}: ${sentence}${more}`, 2)}\n    ${command}`,
    );
  const notes = [
    ...(result.unfinished ? ['Unfinished: the table holds only for what was run.'] : []),
    ...cautionsOf(result),
  ];
  return [
    headlinesOf(result)
      .slice(0, MOST_HEADLINES)
      .map((each) => labelled('', each, 0))
      .join('\n'),
    tableText(table),
    labelled('', table.caption, 0),
    [...first, ...notes.map((each) => labelled('•', each, 2))].join('\n'),
  ]
    .join('\n\n')
    .trimEnd();
}
