import type { TrustGraph } from '../../../model/trust-graph.js';
import { quote } from '../../../support/errors.js';
import { isComment } from '../../delimited.js';
import { errorAt, linesOf } from '../../input.js';
import { isWhole, numberOf, readNodeNumber, readNumber } from '../fields.js';
import { GraphDraft } from '../graph-draft.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';
import { TWO_MODES } from './adjacency-matrix.js';

const LINK_SECTIONS = ['*arcs', '*edges', '*arcslist', '*edgeslist', '*matrix'];
/** What a project file holds after its network, each with a `*Vertices` of its own. */
const OTHER_OBJECTS = ['*partition', '*vector', '*permutation', '*cluster', '*hierarchy'];
const MOST_TITLE_LINES = 5;

const isStart = (line: string): boolean => /^\s*\*(vertices|network)(\s|$)/i.test(line);
const hasStart = ({ sample }: GraphFile): boolean => sample.slice(0, MOST_TITLE_LINES + 1).some(isStart);

class PajekReader {
  private readonly draft: GraphDraft;
  private readonly labels = new Map<string, string>();
  private size?: number;
  /** Of a two-mode network: how many nodes are of the first kind. */
  private firstMode = 0;
  private section = '';
  private sectionLine = 0;
  private matrixEntries = 0;

  constructor(private readonly file: GraphFile) {
    this.draft = new GraphDraft(file);
  }

  read(): TrustGraph {
    let isTitle = hasStart(this.file);
    for (const [text, line] of linesOf(this.file.text)) {
      const fields = text.match(/"[^"]*"|\S+/g);
      if (!fields || isComment(text)) continue;
      isTitle &&= !isStart(text) && !LINK_SECTIONS.includes(fields[0].toLowerCase());
      if (isTitle) this.file.warn(`line ${line} was skipped as a title: ${quote(text.trim())}`);
      else if (fields[0].startsWith('*')) this.begin(fields, line);
      else if (!OTHER_OBJECTS.includes(this.section)) this.addRow(fields, line);
    }
    this.endSection();
    return this.draft.build(this.labels);
  }

  private begin([keyword, count, firstMode]: string[], line: number): void {
    const refuse = (cause: string): Error => errorAt(this.file, `line ${line}`, cause);
    const section = keyword.toLowerCase();
    if (section === '*vertices' && OTHER_OBJECTS.includes(this.section)) return;
    this.endSection();
    if (section === '*network' || section === '*vertices') {
      if (this.size !== undefined)
        throw refuse('a second network starts here; save each in a file of its own');
    } else if (!LINK_SECTIONS.includes(section) && !OTHER_OBJECTS.includes(section)) {
      throw refuse(`expected *Vertices, *Arcs or *Edges, not ${quote(keyword)}`);
    }
    if (section === '*vertices') {
      if (!isWhole(count)) throw refuse('*Vertices needs the number of nodes');
      this.size = Number(count);
      this.firstMode = isWhole(firstMode) ? Number(firstMode) : 0;
      this.draft.addNumberedNodes(this.size, line);
    }
    if (OTHER_OBJECTS.includes(section))
      this.file.warn(
        `line ${line}: ${keyword} was not read; to use its values, pass them as a table with --attributes`,
      );
    this.section = section;
    this.sectionLine = line;
    this.matrixEntries = 0;
  }

  private endSection(): void {
    const { size = 0, firstMode, matrixEntries } = this;
    if (this.section !== '*matrix' || matrixEntries === size ** 2) return;
    const cause =
      firstMode > 0
        ? `this is a two-mode matrix of ${firstMode} by ${size - firstMode}: ${TWO_MODES}`
        : `the matrix has ${matrixEntries} values, and needs ${size ** 2}`;
    throw errorAt(this.file, `line ${this.sectionLine}`, cause);
  }

  private addRow(fields: string[], line: number): void {
    const { file, draft, section, size } = this;
    if (size === undefined) throw errorAt(file, `line ${line}`, 'expected *Vertices before this');
    const nodeOf = (field?: string): string => readNodeNumber(file, field, size, line);
    const mutual = section.startsWith('*edges');
    if (section === '*matrix') {
      for (const field of fields) this.addMatrixEntry(readNumber(file, field, line), size, line);
    } else if (section === '*vertices') {
      const node = nodeOf(fields[0]);
      const label = fields.at(1) ?? '';
      if (/^"[^"]*$/.test(label)) throw errorAt(file, `line ${line}`, 'a quote is opened and never closed');
      this.labels.set(node, label.replace(/^"|"$/g, '').trim() || node);
    } else if (section.endsWith('list')) {
      for (const field of fields.slice(1)) draft.addEdge(nodeOf(fields[0]), nodeOf(field), mutual, line);
    } else {
      draft.addEdge(nodeOf(fields[0]), nodeOf(fields.at(1)), mutual, line, numberOf(fields.at(2)));
    }
  }

  private addMatrixEntry(value: number, size: number, line: number): void {
    const row = Math.floor(this.matrixEntries / size) + 1;
    const column = (this.matrixEntries % size) + 1;
    this.matrixEntries++;
    if (value !== 0) this.draft.addEdge(String(row), String(column), false, line, value);
  }
}

/** `*Arcs` lead one way and `*Edges` both ways. A node's label is its name. */
export const pajek: GraphFormat = {
  noun: 'a Pajek network',
  isMarked: hasStart,
  read: (file) => new PajekReader(file).read(),
};
