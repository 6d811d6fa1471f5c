// What a release has offered must stay. A line may be added to the two lists, or a type widened, but nothing may go.
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import * as library from './index.js';
import { helpOf } from './scripts/command-line/help.js';
import { createProgram } from './scripts/command-line/program.js';
import { ROOT } from './testing/environment.js';

/** Each export of the published types, and each member of theirs. */
function publishedTypes() {
  const file = join(ROOT, 'dist/index.d.ts');
  const program = ts.createProgram([file], { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const textOf = (symbol) =>
    checker.typeToString(checker.getTypeOfSymbol(symbol), undefined, ts.TypeFormatFlags.NoTruncation);
  const isOurs = ({ declarations = [] }) =>
    declarations.some((each) => !each.getSourceFile().fileName.includes('typescript/lib'));
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .flatMap((alias) => {
      const symbol = checker.getAliasedSymbol(alias);
      if (symbol.flags & ts.SymbolFlags.Function) return `${alias.name}${textOf(symbol)}`;
      const members = checker
        .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol))
        .filter(
          (member) =>
            isOurs(member) &&
            !(ts.getCombinedModifierFlags(member.declarations[0]) & ts.ModifierFlags.Private) &&
            !member.name.startsWith('#'),
        )
        .map(
          (member) =>
            `${alias.name}.${checker.symbolToString(member)}${member.flags & ts.SymbolFlags.Optional ? '?' : ''}: ${textOf(member)}`,
        );
      return [alias.name, ...members];
    });
}

const allCommands = (command, path = 'fbas-lab') => [
  { path, command },
  ...Object.entries(command.commands ?? {}).flatMap(([name, each]) => allCommands(each, `${path} ${name}`)),
];
const asFile = (lines) => `${lines.sort().join('\n')}\n`;

test('the library exports what was released', async () => {
  expect(Object.keys(library).sort()).toEqual([
    'InputError',
    'RunError',
    'analyze',
    'compare',
    'diff',
    'history',
    'plot',
    'readGraph',
    'readNetwork',
    'readQuorumSet',
    'readResult',
    'refute',
    'scenario',
    'scorecard',
    'simulate',
    'sweep',
    'writeReport',
  ]);
  await expect(asFile(publishedTypes())).toMatchFileSnapshot('testing/released/library.txt');
});

test('the command line has the arguments and flags that were released', async () => {
  const lines = allCommands(await createProgram()).map(({ path, command }) => {
    const operands = (command.operands ?? [])
      .filter(({ hidden }) => !hidden)
      .map(({ variadic }) => (variadic ? '_…' : '_'));
    return [
      [path, ...operands].join(' '),
      ...(command.flags ?? []).map(({ name, placeholder }) => `${path} --${name}${placeholder ? ' _' : ''}`),
    ];
  });
  await expect(asFile(lines.flat())).toMatchFileSnapshot('testing/released/command-line.txt');
});

test('every help has an example of its command', async () => {
  for (const { path, command } of allCommands(await createProgram())) {
    const help = await helpOf(command, path);
    expect(help.split(/^Examples?:$/m)[1], path).toContain(path);
  }
});

test.each([
  [undefined, /takes an FBAS/],
  [{ nodes: [{ id: 1 }] }, /id must be a string, not 1/],
  [{ nodes: [{ id: 'a' }, { id: 'a' }] }, /described twice/],
  [{ nodes: [{ id: '1', quorumSet: { threshold: 1, validators: [1] } }] }, /node "1".*array of strings/],
  [{ nodes: [{ id: 'a', quorumSet: { threshold: 0.67, validators: ['a'] } }] }, /whole number.*0\.67/],
  [
    { nodes: [{ id: 'a', quorumSet: { threshold: 1, validators: [], innerQuorumSets: [null] } }] },
    /threshold/,
  ],
])('a program that passes in a malformed network is told so (%#)', async (network, message) => {
  const analysis = library.analyze(network);
  await expect(analysis).rejects.toThrow(library.InputError);
  await expect(analysis).rejects.toThrow(message);
});

test('the help has each command under one purpose', async () => {
  const program = await createProgram();
  expect(Object.values(program.purposes).flat().sort()).toEqual(Object.keys(program.commands).sort());
  expect(await helpOf(program, 'fbas-lab')).toMatch(/^Study a network:\n {2}analyze +find out/m);
});
