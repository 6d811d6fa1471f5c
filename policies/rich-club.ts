import { oncePerNode, oncePerRun, type Policy, type PolicyContext } from './policy.js';

/** A top tier should survive one failure, which takes four nodes. */
const LEAST_CLUB = 4;

function findClubs({ neighbors, trustedBy, params }: PolicyContext): (node: string) => readonly string[] {
  const linksOf = (id: string): string[] => [id, ...neighbors(id), ...trustedBy(id)];
  const followersOf = oncePerNode((id) => trustedBy(id).length);
  const byFollowers = (a: string, b: string): number => followersOf(b) - followersOf(a) || (a < b ? -1 : 1);

  // The best-known node within one link, then within two, and so on.
  let leaderOf = (id: string): string => id;
  for (let link = 0; link < Number(params.links); link++) {
    const nearer = leaderOf;
    leaderOf = oncePerNode((id) =>
      linksOf(id)
        .map(nearer)
        .reduce((a, b) => (a === b || byFollowers(a, b) < 0 ? a : b)),
    );
  }

  // As with the h-index: each of the k members has k − 1 followers or more, as if all the others trusted it.
  const clubAmong = (ids: Set<string>): string[] =>
    [...ids].sort(byFollowers).filter((id, place) => followersOf(id) >= place);
  const clubBeside = oncePerNode((id) => clubAmong(new Set(linksOf(id))));
  const clubAround = oncePerNode((leader) => {
    const near = new Set<string>();
    for (const member of clubBeside(leader)) for (const id of clubBeside(member)) near.add(id);
    return Object.freeze(clubAmong(near));
  });
  return (node) => clubAround(leaderOf(node));
}

const clubs = oncePerRun(findClubs);

/**
 * The members of a leader's club are within two links of it, so those of the best leader all choose that club.
 * It reads no quorum set, so old or false ones change nothing, and no rank, which a node can drain from others.
 */
export const richClub: Policy = {
  name: 'rich-club',
  description: 'A node trusts the best-known nodes around the best-known node within three links.',
  parameters: {
    links: { default: 3, min: 2, integer: true, description: 'how far a node looks for the best-known node' },
  },
  stateless: true,
  configure(context) {
    const validators = clubs(context)(context.node);
    const threshold = validators.length < LEAST_CLUB ? LEAST_CLUB : context.thresholdFor(validators.length);
    return { threshold, validators };
  },
};
