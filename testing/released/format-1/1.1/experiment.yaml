# The keys that release 1.1 added.
formatVersion: 1
graphs: ['tiered:n=24']
format: edge-list
policies: [higher-tier-neighbors]
seeds: [1, 2]
analysis: { engine: estimate, effort: 12 }
