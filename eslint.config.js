import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// Data flows one way: each folder names the folders that it may import.
const mayImport = {
  support: [],
  model: [],
  datasets: ['support', 'model'],
  policies: ['support', 'model'],
  analysis: ['support', 'model'],
  'analysis/kernel': [],
  measures: ['support', 'model', 'analysis'],
  simulations: ['support', 'model', 'datasets', 'policies', 'analysis', 'measures'],
  reports: ['support', 'measures'],
  // The explorer analyzes in the browser, and saves the network that was edited there.
  'reports/explorer': ['support', 'model', 'datasets', 'analysis', 'reports'],
};
const layers = [
  'support',
  'model',
  'datasets',
  'policies',
  'analysis',
  'measures',
  'simulations',
  'reports',
  'scripts',
];

function importRules([folder, allowed]) {
  const forbidden = layers.filter((layer) => layer !== folder && !allowed.includes(layer));
  // The analysis has a folder of that name too.
  const own = folder === 'analysis' ? '(?!\\.\\./measures/)' : '';
  const pattern = {
    regex:
      folder === 'analysis/kernel' ? '^\\.\\./' : `^${own}(\\.\\./)+(${forbidden.join('|')}|index\\.js)(/|$)`,
    // Reports compute nothing, so they may know the types of results but no code.
    allowTypeImports: ['reports', 'measures'].includes(folder),
    message: `${folder}/ may import only: ${allowed.join(', ') || 'nothing'}.`,
  };
  return {
    files: [`${folder}/**/*.{ts,tsx}`],
    ignores: ['**/*.test.ts'],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [pattern] }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'out', 'data'] },
  js.configs.recommended,
  ts.configs.strictTypeChecked,
  {
    languageOptions: { globals: globals.node, parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-unnecessary-condition': ['error', { allowConstantLoopConditions: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  Object.entries(mayImport).map(importRules),
  {
    files: ['**/*.test.ts', 'testing/**', 'examples/**', '**/*.{js,mjs}'],
    extends: [ts.configs.disableTypeChecked],
    // No compiler looks at these files, so ESLint must find their unknown names.
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'off', 'no-undef': 'error' },
  },
);
