export const PAPER_CITATION =
  'Florian, Henningsen, Ndolo, Scheuermann: The Sum of Its Parts: Analysis of Federated Byzantine Agreement Systems. Distributed Computing, 2022. doi:10.1007/s00446-022-00430-0';

export const CAIDA_CITATION =
  'The CAIDA UCSD AS Relationships Dataset, https://www.caida.org/data/as-relationships/';

export const STELLAR_CITATION =
  'Stellar network snapshots: Stellarbeat and its successor Radar, https://radar.withobsrvr.com';

export const DAILY_CITATION =
  'Daily results of the paper’s authors, https://github.com/trudi-group/stellar_analysis (MIT licence)';

export const CAIDA_TERMS = `CAIDA's data is under its public acceptable use agreement: https://www.caida.org/about/legal/aua/public_aua/
It may not be redistributed. Report publications that use it to CAIDA, and cite it as:
  ${CAIDA_CITATION}`;
