# How far do the paper's conclusions depend on the threshold, the tier factor and the ranking?
# The first value of each list is the paper's. Figures hold what they do not vary at that value.
formatVersion: 1
title: Sensitivity of the paper's conclusions
graphs: [$DATA/caida/19980101.*, $DATA/caida/20020101.*]
policies: [higher-tier-neighbors, symmetry-mirroring]
rankings: [paper, pagerank, in-degree, customer-cone]
thresholds: [default, 0.55, 0.75, 0.85]
params:
  tierFactor: [2, 1.5, 3]
analysis:
  only: [blocking, splitting]
  timeLimit: 15
