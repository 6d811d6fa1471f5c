// Analyzes a nodes file with fbas_analyzer's WebAssembly build, and prints the histograms as `analyze --json` would.
import { readFileSync } from 'node:fs';
import peer from '@stellarbeat/stellar_analysis_nodejs';

function familyOf(answer: unknown): { histogram: Record<string, string> } {
  const histogram: Record<string, number | undefined> = {};
  for (const { length } of (answer as { result: string[][] }).result)
    histogram[length] = (histogram[length] ?? 0) + 1;
  return {
    histogram: Object.fromEntries(Object.entries(histogram).map(([size, count]) => [size, String(count)])),
  };
}

// The peer logs what it does.
console.log = (): void => undefined;

const nodes = readFileSync(process.argv[2], 'utf8');
const unmerged = peer.MergeBy.DoNotMerge;
process.stdout.write(
  JSON.stringify({
    minimalQuorums: familyOf(peer.analyze_minimal_quorums(nodes, '[]', unmerged)),
    minimalBlockingSets: familyOf(peer.analyze_minimal_blocking_sets(nodes, '[]', '[]', unmerged)),
    minimalSplittingSets: familyOf(peer.analyze_minimal_splitting_sets(nodes, '[]', unmerged)),
  }),
);
