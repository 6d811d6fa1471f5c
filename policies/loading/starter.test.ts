import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../../testing/environment.js';
import { scratch } from '../../testing/run.js';
import { starterPolicy } from './starter.js';
import { isStateless } from './stateless.js';

test('the starter is stateless and has working types without any package, as has PolicyFile', () => {
  const starters = { 'a.ts': starterPolicy('a', true), 'b.mjs': starterPolicy('b', false) };
  const files = {
    ...starters,
    'wrong.ts': starters['a.ts'].replace('params.size)', 'params.sise)'),
    'inner.ts': `import type { PolicyFile } from ${JSON.stringify(join(ROOT, 'dist/policies/policy.js'))};
      export default {
        name: 'inner',
        parameters: { size: { default: 2, description: '' } },
        configure: ({ nodes, params }) => ({ threshold: 1, innerQuorumSets: [{ threshold: params.size, validators: nodes }] }),
      } satisfies PolicyFile<{ size: number }>;`,
  };
  const folder = scratch(files);
  const program = ts.createProgram(
    Object.keys(files).map((name) => join(folder, name)),
    {
      strict: true,
      allowJs: true,
      checkJs: true,
      noEmit: true,
      skipLibCheck: true,
      types: [],
      lib: ['lib.es2022.d.ts'],
      module: ts.ModuleKind.NodeNext,
    },
  );
  const errors = ts
    .getPreEmitDiagnostics(program)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ''));
  expect(errors).toEqual([expect.stringContaining("'sise' does not exist")]);
  expect(Object.values(starters).map(isStateless)).toEqual([true, true]);
});
