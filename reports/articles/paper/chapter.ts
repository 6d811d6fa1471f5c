import type { Section } from '../../article.js';

/** One experiment's part of the report, with what it adds to the findings at the top. */
export interface Chapter extends Section {
  findings: string[];
}
