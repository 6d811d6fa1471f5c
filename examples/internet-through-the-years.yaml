# How do the top tier and the buffers develop as the Internet grows?
# Get snapshots with: fbas-lab fetch caida 1998-01..2024-01 --every 12
formatVersion: 1
title: The Internet through the years
graphs: [$DATA/caida/*.as-rel*]
policies: [higher-tier-neighbors, symmetry-mirroring]
analysis:
  # The smallest sizes are proved within seconds; counting every set can take far longer.
  timeLimit: 30
