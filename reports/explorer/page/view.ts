// All that a reader can change, and its form in the address.
import { checkFbas } from '../../../analysis/prepare/check-fbas.js';
import type { QuorumSet } from '../../../model/quorum-set.js';
import { InputError, messageOf, quote } from '../../../support/errors.js';
import type { Contents } from '../contents.js';

export type Fault = 'crashed' | 'byzantine';
export type Sides = [string[], string[]];

export interface View {
  stage: number;
  crashed: readonly string[];
  byzantine: readonly string[];
  edits: readonly (readonly [id: string, QuorumSet])[];
  selected?: string;
  /** The two quorums of the splitting set that was asked for. The analysis may find another pair. */
  sides?: Sides;
}

const NO_EDITS: View['edits'] = [];

export const plainView = (stage: number): View => ({ stage, crashed: [], byzantine: [], edits: NO_EDITS });

export const withoutFaults = (view: View): View => ({
  ...view,
  crashed: [],
  byzantine: [],
  sides: undefined,
});

export const hasFaults = (view: View): boolean => view.crashed.length + view.byzantine.length > 0;

/** Equal for views that have the same analysis. */
export const keyOf = ({ stage, crashed, byzantine, edits }: View): string =>
  JSON.stringify([stage, crashed.toSorted(), byzantine.toSorted(), edits]);

/** Gives the nodes this fault in place of any other, or none. */
export function withFault(view: View, ids: readonly string[], fault?: Fault): View {
  const listFor = (kind: Fault): string[] => [
    ...view[kind].filter((id) => !ids.includes(id)),
    ...(kind === fault ? ids : []),
  ];
  return { ...view, crashed: listFor('crashed'), byzantine: listFor('byzantine'), sides: undefined };
}

export const toggled = (view: View, id: string, fault: Fault): View =>
  withFault(view, [id], view[fault].includes(id) ? undefined : fault);

/** Without a quorum set, the node gets its own back. */
export function withEdit(view: View, id: string, quorumSet?: QuorumSet): View {
  const others = view.edits.filter(([edited]) => edited !== id);
  return { ...view, edits: quorumSet ? [...others, [id, quorumSet]] : others, sides: undefined };
}

export function addressOf(view: View, { stages }: Contents): string {
  const fields = new URLSearchParams();
  if (view.stage !== stages.length - 1) fields.set('round', String(stages[view.stage].round));
  for (const fault of ['crashed', 'byzantine'] as const)
    for (const id of view[fault]) fields.append(fault, id);
  for (const edit of view.edits) fields.append('edit', JSON.stringify(edit));
  view.sides?.forEach((side, i) => side.forEach((id) => fields.append('ab'[i], id)));
  if (view.selected !== undefined) fields.set('node', view.selected);
  return `#${fields.toString()}`;
}

function parseAddress(fields: URLSearchParams, { stages, network }: Contents): View {
  const known = (id: string): string => {
    const node = network.ids.indexOf(id);
    if (node < 0 || node >= network.stages[0].length) throw new InputError(`there is no node ${quote(id)}`);
    return id;
  };
  const ids = (name: string): string[] => [...new Set(fields.getAll(name))].map(known);
  const round = fields.get('round');
  const stage = round === null ? stages.length - 1 : stages.findIndex((each) => String(each.round) === round);
  if (stage < 0) throw new InputError(`there is no round ${quote(round)}`);
  let view = withFault({ ...plainView(stage), crashed: ids('crashed') }, ids('byzantine'), 'byzantine');
  for (const text of fields.getAll('edit')) {
    const [id, quorumSet] = JSON.parse(text) as [string, QuorumSet];
    checkFbas({ nodes: [{ id: known(id), quorumSet }] });
    view = withEdit(view, id, quorumSet);
  }
  return { ...view, selected: ids('node').at(0), sides: fields.has('a') ? [ids('a'), ids('b')] : undefined };
}

/** An address that does not fit is not followed in part, since that would show another case than was shared. */
export function viewAt(address: string, contents: Contents): { view: View; notice?: string } {
  try {
    return { view: parseAddress(new URLSearchParams(address.slice(1)), contents) };
  } catch (error) {
    const notice = `The address does not fit this network, which is shown as given: ${messageOf(error)}.`;
    return { view: plainView(contents.stages.length - 1), notice };
  }
}
