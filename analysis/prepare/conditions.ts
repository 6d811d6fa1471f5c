import { InputError, quote } from '../../support/errors.js';
import { unknownName } from '../../support/names.js';
import type { Goal } from '../engines/engine.js';

const FORMS = [
  'intersection',
  'blocking>=K',
  'splitting>=K',
  'top-tier<=K',
  'top-tier>=K',
  'symmetric',
] as const;

export interface Condition {
  /** As it is written, without spaces. */
  text: string;
  form: (typeof FORMS)[number];
  size: number;
  /** What must be sought to decide it. */
  goal: Goal;
}

const GOAL_OF: Record<Condition['form'], Goal> = {
  intersection: 'intersection',
  'blocking>=K': 'blocking',
  'splitting>=K': 'splitting',
  'top-tier<=K': 'quorums',
  'top-tier>=K': 'quorums',
  symmetric: 'quorums',
};

/** `others` are further conditions that the caller knows, for a suggestion. */
export function parseCondition(given: string, others: readonly string[] = []): Condition {
  const text = given.replace(/\s+/g, '');
  const [, stem, size = ''] = /^(.*?)(\d*)$/s.exec(text) ?? [];
  const form = FORMS.find((each) => each === (size === '' ? stem : `${stem}K`));
  if (form && (size !== '' || !form.endsWith('K')))
    return { text, form, size: Number(size), goal: GOAL_OF[form] };
  const [name] = text.split(/[<>=]/);
  const sized = FORMS.filter((each) => each.startsWith(`${name}>`) || each.startsWith(`${name}<`));
  if (sized.length === 0) throw unknownName('condition', text, [...FORMS, ...others]);
  throw new InputError(
    `the condition ${quote(given)} must read ${sized.join(' or ')}, with a whole number for K and in quotes, since a shell takes > and < for itself`,
  );
}
