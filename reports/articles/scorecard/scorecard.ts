import type { PolicyScore, ScorecardResult } from '../../../simulations/studies/scorecard/result.js';
import { counted, grouped, listed } from '../../../support/text.js';
import { type Article, type Block, command, type Section, tableOf, text } from '../../article.js';
import { outcomesFigure } from '../../figures/outcomes.js';
import type { PlotChoice } from '../../plot/choice.js';
import { MOST, plotFigure } from '../../plot/figure.js';
import { captionOf, measureColumns, rangeText } from '../../table/cells.js';
import { graphsText, scorecardTable } from '../../table/scorecard.js';
import { groupRows, measuresWithValues, settingsIn, type StudyTable } from '../../table/study-table.js';
import { MIX_CAPTION, studyRecord } from '../buffers.js';
import { coverageFindings } from '../refutation-coverage.js';
import { CAPTURE_CAPTION, captureMethod } from '../scenarios/capture.js';
import { criteriaTable, reachText } from './criteria.js';
import { failuresOf } from './failures.js';
import { cautionsOf, headlinesOf, runsOf } from './findings.js';

const CORE = ['top-tier', 'main-blocking', 'main-splitting', 'halt', 'fork'];
const EVERYONE = ['in-no-quorum', 'one-node-quorums', 'quorum-set-mean'];

/** Nothing, if the trial has no such values, or too many lines or panels. */
function figureOf(
  table: StudyTable,
  trial: string,
  name: string,
  choice: PlotChoice,
  caption: string,
): Block[] {
  const rows = table.rows.filter(({ settings }) => settings.get('trial') === trial);
  const offered = measuresWithValues({ ...table, rows }).map((measure) => measure.name);
  const y = [choice.y].flat().filter((measure) => offered.includes(measure));
  const countOf = (column: string): number => settingsIn(rows, { name: column }).length;
  if (y.length === 0 || countOf('policy') > MOST.series || (choice.facet && countOf('graph') > MOST.facets))
    return [];
  return [plotFigure(table, { series: 'policy', ...choice, y, where: { trial } }, name, caption)];
}

function overGraphs({ graphs }: ScorecardResult, table: StudyTable, trial: 'fresh' | 'carried'): Section {
  const isDated = new Set(graphs.map(({ date }) => date).filter(Boolean)).size === graphs.length;
  const x = isDated && graphs.length > 1 ? 'date' : graphs.length <= 8 ? 'graph' : 'step';
  const title = trial === 'fresh' ? 'Fresh start' : 'Carried over';
  const method =
    trial === 'fresh'
      ? 'On each graph, all nodes start without a quorum set and follow the policy until nothing changes.'
      : 'One network moves from graph to graph. Nodes keep their quorum sets, and then reconsider them. Forks are counted once it has settled on a graph.';
  const figure = (name: string, y: string[], what: string, note: string): Block[] =>
    figureOf(table, trial, `${trial}-${name}`, { x, y, title: `${title}: ${what}` }, `${method} ${note}`);
  return {
    title,
    blocks: [
      ...figure(
        'core',
        CORE,
        'the core',
        'The main cluster is the one with the largest quorum. Without a fork, it is the whole core.',
      ),
      ...figure(
        'everyone',
        EVERYONE,
        'all nodes',
        'Shown are the nodes in no quorum, those that are a quorum on their own, and how many validators a node names.',
      ),
      ...figure(
        'mixes',
        ['mix-blocking', 'mix-splitting'],
        'the worst mix with the graph before',
        MIX_CAPTION,
      ),
      ...figure(
        'turnover',
        ['entered', 'left'],
        "the top tier's turnover",
        'Each top tier is set against the one on the graph before.',
      ),
    ],
  };
}

function sybilSection({ scorecard }: ScorecardResult): Section {
  const points = scorecard.flatMap(({ policy, sybil }) =>
    (sybil?.points ?? []).map((point) => ({ policy, ...point })),
  );
  const change = (family: 'blocking' | 'splitting') => (point: (typeof points)[number]) =>
    `${rangeText([point.before[family]])} → ${rangeText([point.buffers[family]])}`;
  const caption =
    'How many nodes must fail to halt or to split the main cluster: without the attack, and besides the attacker and its Sybils. At 0 the attack succeeds. * marks proven bounds.';
  return {
    title: 'Sybils',
    blocks: [
      text(
        'A member of the top tier adds Sybils to its quorum set, and they copy that set. The others react by their policy. These Sybils have no links and rank 0, so a policy that ignores them here may still be open to a capture.',
      ),
      tableOf(
        'sybil',
        caption,
        points,
        {
          Policy: ({ policy }) => policy,
          Graph: ({ graph }) => graph,
          Attacker: ({ attacker }) => attacker,
          Rank: ({ rank }) => grouped(rank),
          Sybils: ({ sybils }) => grouped(sybils),
          'Named by the cluster': ({ sybilsInCluster }) => grouped(sybilsInCluster),
          'To halt': change('blocking'),
          'To split': change('splitting'),
        },
        3,
      ),
    ],
  };
}

function captureSection({ scorecard }: ScorecardResult, table: StudyTable): Section {
  const choice = { x: 'rank', y: 'hostage-share', facet: 'graph', title: "Hostages by the attacker's rank" };
  return {
    title: 'Capture',
    blocks: [
      text(captureMethod(scorecard[0].capture?.sybils ?? 0)),
      ...figureOf(table, 'capture', 'capture', choice, CAPTURE_CAPTION),
    ],
  };
}

function refuteSection({ scorecard }: ScorecardResult): Section {
  const searches = scorecard.flatMap(({ refute }) => refute?.searches ?? []);
  const blocks = searches.map((search) => {
    const found = search.counterexample;
    const outcome = found
      ? `one of ${counted(found.nodeCount, 'node')} breaks the condition ${found.condition}.`
      : 'no failure was found.';
    const kind = search.settings.directed ? 'directed' : 'undirected';
    return text([`${search.policy}, on ${kind} graphs: ${outcome}`, ...coverageFindings(search)].join(' '));
  });
  return { title: 'Smallest failure', blocks };
}

function looksAtText({ policy, looksAt }: PolicyScore): Block[] {
  if (!looksAt) return [];
  const { graph, uses, stateless, reach, sampledTurns } = looksAt;
  const sample = sampledTurns
    ? ` It shares work between nodes, so the steps were counted in ${counted(sampledTurns, 'turn')} that ran alone.`
    : '';
  const used = uses.length > 0 ? `It used ${listed(uses)}.` : 'It asked about no node.';
  const memory =
    stateless || reach === 'all'
      ? ''
      : ' It may keep state, and what it hands on from one node to another is not seen.';
  return [text(`${policy}, watched on ${graph}: ${reachText(looksAt)}. ${used}${sample}${memory}`)];
}

function graphsSection(table: StudyTable): Section[] {
  const rows = table.rows.filter(({ intersection }) => intersection);
  if (rows.length === 0) return [];
  const measures = [...CORE, ...EVERYONE].flatMap((name) =>
    table.measures.filter((each) => each.name === name),
  );
  const setting =
    (name: string) =>
    ([{ settings }]: typeof rows) =>
      String(settings.get(name));
  const cases = groupRows(
    rows,
    ['policy', 'trial', 'graph'].map((name) => ({ name })),
  );
  const all = tableOf(
    'graphs',
    captionOf('Each policy on each graph.', measures, rows),
    cases,
    {
      Policy: setting('policy'),
      Trial: setting('trial'),
      Graph: setting('graph'),
      ...measureColumns(measures),
    },
    4,
  );
  const verdicts = {
    column: 3,
    good: 'holds',
    bad: 'broken',
    folded: 'holds',
    fold: 'The graphs on which intersection holds',
  };
  return [{ title: 'Each graph', blocks: [{ ...all, verdicts }] }];
}

export function scorecardArticle(result: ScorecardResult): Article {
  const { scorecard, settings, graphs } = result;
  const table = scorecardTable(result);
  const hasOutcomes = table.rows.some(({ intersection }) => intersection);
  const failures = scorecard.map((score): Section => {
    const blocks = failuresOf(result, score).flatMap((each) => [text(each.sentence), command(each.command)]);
    return { title: `Where ${score.policy} fails`, blocks };
  });
  const trials = settings.trials.map((trial): Section => {
    if (trial === 'sybil') return sybilSection(result);
    if (trial === 'capture') return captureSection(result, table);
    return trial === 'refute' ? refuteSection(result) : overGraphs(result, table, trial);
  });
  const strip = hasOutcomes
    ? [
        outcomesFigure(
          table,
          graphs.map(({ name }) => name),
        ),
      ]
    : [];
  const reach = text(
    'A step leads along a link, either way, or to a node that a quorum set names. Ranks count as public, though they are computed from the whole graph.',
  );
  return {
    title: `A scorecard of ${listed(
      scorecard.map(({ policy }) => policy),
      3,
    )}`,
    subtitle: `On ${graphsText(result)}.`,
    findings: [...headlinesOf(result), ...cautionsOf(result)],
    mainTable: 'scorecard',
    sections: [
      { title: 'Scorecard', blocks: [criteriaTable(result, table), ...strip] },
      ...failures,
      ...trials,
      { title: 'What each policy looks at', blocks: [...scorecard.flatMap(looksAtText), reach] },
      ...graphsSection(table),
    ],
    // A setting that a ranking derives differs from graph to graph. The result has each.
    record: studyRecord(
      result,
      scorecard.flatMap((score) =>
        runsOf(score)
          .slice(0, 1)
          .map(({ simulation }) => ({
            ...simulation,
            ranking: simulation.ranking && {
              name: simulation.ranking.name,
              params: graphs.length > 1 ? {} : simulation.ranking.params,
            },
          })),
      ),
    ),
  };
}
