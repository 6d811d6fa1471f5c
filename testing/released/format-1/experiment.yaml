# Every key that an experiment file of format 1 can have.
formatVersion: 1
title: A released sweep
graphs: ['tiered:n=16']
directed: true
header: false
encoding: windows-1252
policies: [higher-tier-neighbors]
rankings: [in-degree]
thresholds: [default, 0.8]
seeds: [1..1]
params:
  tierFactor: 2
maxRounds: 100
cellTimeout: 60
analysis:
  only: [quorums, blocking, splitting]
  ignoreOneNodeQuorums: true
  largestCluster: false
  splittingScope: core
  engine: auto
  symmetry: true
  failureProbability: 0.1
  timeLimit: 30
  memoryLimit: 500
slurm: { partition: main, account: lab, time: '1:00:00', memory: 1G, cpus: 1, cellsPerTask: 2 }
