import type { Fbas, FbasNode } from '../../model/fbas.js';
import { type IndexedFbas, indexFbas } from '../../model/indexed-fbas.js';
import type { Control } from '../../support/control.js';
import type { Particulars } from '../measures/measure.js';
import type { Method } from '../prepare/options.js';
import type { Subject } from '../prepare/subject.js';
import type { AnalysisResult, MeasureName, MeasureResults } from '../result.js';
import { problemFor, quorumNodesOf } from './investigate.js';
import type { Job } from './job.js';
import { Knowledge } from './knowledge.js';
import { type Limits, OUT_OF_TIME } from './limits.js';
import { Scheduler } from './scheduler.js';

/** Up to so many nodes, a measure is tried on the main thread first. None then needs the solver. */
const INLINE_NODES = 16;

function hasSoundArchive({ attributes = {} }: FbasNode): boolean {
  const { historyUrl, historyArchiveHasError } = attributes;
  const hasArchive = typeof historyUrl === 'string' && historyUrl.trim() !== '';
  return hasArchive && !/^\s*(true|1)\s*$/i.test(String(historyArchiveHasError));
}

function numbersOf(fbas: IndexedFbas, ids: readonly string[]): number[] {
  const wanted = new Set(ids);
  return fbas.ids.flatMap((id, node) => (wanted.has(id) ? node : []));
}

const coreOf = (fbas: Fbas): IndexedFbas => quorumNodesOf(indexFbas(fbas));

/** The network that each measure is taken of. */
const INPUTS: Record<
  Exclude<MeasureName, 'fork'>,
  (subject: Subject, method: Method) => Particulars & { fbas: IndexedFbas }
> = {
  intact({ filtered, byzantine, settings: { crashed = [] } }) {
    const fbas = indexFbas(filtered);
    return { fbas, faulty: numbersOf(fbas, [...crashed, ...byzantine]) };
  },
  critical: ({ forSafety }) => ({ fbas: indexFbas(forSafety) }),
  influence: ({ forSafety }) => ({ fbas: coreOf(forSafety) }),
  history({ forSafety }) {
    const fbas = coreOf(forSafety);
    const sound = forSafety.nodes.filter(hasSoundArchive).map(({ id }) => id);
    return { fbas, withSoundArchive: numbersOf(fbas, sound) };
  },
  live: ({ forLiveness, nodeCount }, { engine }) => ({
    fbas: indexFbas(forLiveness),
    nodeCount,
    mustSample: engine === 'estimate',
  }),
};

export interface Measurements {
  results: MeasureResults & Pick<AnalysisResult, 'openMeasures'>;
  liveEffort?: number;
}

/** Takes the further measures, each as a job of its own under the limits. */
export async function takeMeasures(
  subject: Subject,
  method: Method,
  limits: Limits,
  control: Control,
): Promise<Measurements> {
  // The chance of a fork comes with the splitting sets.
  const measures = method.measures.filter((measure) => measure !== 'fork');
  const jobs = measures.map((measure): Job => {
    const input = INPUTS[measure](subject, method);
    return {
      engine: measure,
      problem: { ...problemFor(input.fbas, [], method, subject.grouping), ...input, measure },
      isExact: true,
      start: input.fbas.ids.length <= INLINE_NODES ? 'inline' : 0,
    };
  });
  const knowledge = new Knowledge();
  const stop = await new Scheduler(knowledge, limits, control).run(jobs);
  const results: Measurements['results'] = {};
  for (const measure of measures) {
    const measured = knowledge.measures.get(measure);
    Object.assign(results, measured?.results);
    if (measured?.isDone) continue;
    results.openMeasures ??= {};
    results.openMeasures[measure] = knowledge.measureReasons.get(measure) ?? stop ?? OUT_OF_TIME;
  }
  return { results, liveEffort: knowledge.measures.get('live')?.effort };
}
