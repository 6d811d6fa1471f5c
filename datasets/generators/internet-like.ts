import { range } from '../../model/indexed-fbas.js';
import { InputError } from '../../support/errors.js';
import { drawDistinct } from '../../support/random.js';
import { type GraphGenerator, whole } from './generator.js';

const TRANSIT_SHARE = 0.1;
const CORE_PEERING = 0.75;
const REGIONAL_PEERING = 0.15;
const PEERING_WINDOW = 20;
const EXCHANGE_MEMBERS = 12;

/**
 * A stand-in for CAIDA's graphs, which may not be redistributed. A small core peers densely but not fully.
 * Each region has a hierarchy of providers that peer here and there, stub networks below them, and an
 * exchange point at which some stubs all peer with each other.
 */
export const internetLike: GraphGenerator = {
  name: 'internet-like',
  description: 'A small core, a provider hierarchy and regional peering.',
  parameters: {
    n: whole(3000, 10, 'nodes'),
    core: whole(16, 2, 'nodes without a provider'),
    regions: whole(5, 1, 'regions'),
  },
  edges: ({ n, core }) => 4 * n + core ** 2,
  check({ n, core, regions }) {
    if (core + 2 * regions > n)
      throw new InputError(`internet-like: n=${n} is too few for core=${core} and regions=${regions}`);
  },
  generate(graph, { n, core, regions }, random) {
    const link = (a: number, b: number, mutual: boolean): void =>
      graph.addEdge(String(a + 1), String(b + 1), mutual);
    for (const a of range(core)) {
      // The ring keeps the core connected whatever else is drawn.
      for (const b of range(a)) if (b === a - 1 || random.next() < CORE_PEERING) link(a, b, true);
    }
    const transitEnd = core + Math.max(regions, Math.round((n - core) * TRANSIT_SHARE));
    const carriers = range(core);
    const byRegion = range(regions).map(() => ({
      transit: [] as number[],
      providers: [] as number[],
      exchange: [] as number[],
    }));
    for (let node = core; node < n; node++) {
      const { transit, providers, exchange } = byRegion[node % regions];
      const isTransit = node < transitEnd;
      const joinsExchange = !isTransit && exchange.length < EXCHANGE_MEMBERS;
      const buysFromCore = joinsExchange || providers.length === 0 || random.next() < (isTransit ? 0.6 : 0.2);
      const chosen = drawDistinct(
        buysFromCore ? carriers : providers,
        1 + random.below(isTransit ? 3 : 2),
        random.next,
      );
      for (const provider of chosen) {
        link(node, provider, false);
        // Providers with many customers attract more.
        if (!buysFromCore) providers.push(provider);
      }
      if (isTransit) {
        for (const peer of transit.slice(-PEERING_WINDOW))
          if (!chosen.has(peer) && random.next() < REGIONAL_PEERING) link(node, peer, true);
        transit.push(node);
        providers.push(node);
      } else if (joinsExchange) {
        for (const peer of exchange) link(node, peer, true);
        exchange.push(node);
      }
    }
  },
};
