import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from './environment.js';
import { run, scratch } from './run.js';

const RESULTS = {
  '1.0': [{ threshold: 2, validators: ['a', 'b'] }, 2, 'holds', '6', true],
  1.1: [
    [
      ['ideal-open', 2],
      ['super-safe', 1],
    ],
    ['4'],
    4,
  ],
  1.2: [['1', '2'], ['complete:n=6']],
};

test("programs written against each release compile under today's types, and give the same", async () => {
  const cwd = scratch({ 'package.json': '{ "type": "module" }' });
  cpSync(join(ROOT, 'testing/released/programs'), cwd, { recursive: true });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/fbas-lab'), 'junction');
  symlinkSync(join(ROOT, 'node_modules/graphology'), join(cwd, 'node_modules/graphology'), 'junction');
  const program = ts.createProgram(
    Object.keys(RESULTS).map((release) => join(cwd, `${release}.ts`)),
    { strict: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, types: [] },
  );
  const errors = ts.getPreEmitDiagnostics(program);
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
  program.emit();
  for (const [release, expected] of Object.entries(RESULTS)) {
    const script = `import('./${release}.js').then((module) => console.log(JSON.stringify(module.default)))`;
    const { stdout, stderr } = await run(process.execPath, ['-e', script], { cwd });
    expect(stdout, stderr).toBe(`${JSON.stringify(expected)}\n`);
  }
});
