import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { noChipNames } from './eslint.chip-names.mjs';

// Lowest first. A layer imports only from those before it.
const pureLayers = ['base', 'tags', 'formats', 'protocol'];
const layers = [...pureLayers, 'link', 'readers', 'store', 'outbox', 'access', 'memory', 'operations'];
const layersWithIo = ['link', 'store'];

const nodeRed = { regex: '(^|/)nodes/|node-red', message: 'Nothing under src/ knows Node-RED.' };
const io = { regex: '^(serialport|node:(fs|net|child_process))', message: 'This layer does no I/O.' };

function restrict(layer, forbidden, ...more) {
  const above = {
    regex: `^(\\.\\./)+(${forbidden.join('|')})(/|$)`,
    message: `src/${layer} may import only from the layers below it.`,
  };
  return {
    files: [`src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [above, nodeRed, ...more] }] },
  };
}

function keepCommon(files, wayToNodes) {
  const nodeFolder = {
    regex: `^${wayToNodes.replaceAll('.', '\\.')}(?!\\.\\./)`,
    message: "nodes/common imports nothing from a node's folder.",
  };
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns: [nodeFolder] }] } };
}

export default defineConfig(
  globalIgnores(['dist', 'resources', 'coverage', '.demo']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['{src,nodes,bin,scripts,bench}/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-require-imports': ['error', { allowAsImport: true }],
      eqeqeq: 'error',
    },
  },
  layers.map((layer, index) =>
    restrict(layer, [...layers.slice(index + 1), 'simulator'], ...(layersWithIo.includes(layer) ? [] : [io])),
  ),
  restrict('simulator', layers.slice(pureLayers.length)),
  { files: ['src/{memory,operations,formats}/**/*.ts', 'nodes/**/*.ts'], rules: noChipNames },
  keepCommon('nodes/common/*.ts', '../'),
  keepCommon('nodes/common/*/*.ts', '../../'),
);
