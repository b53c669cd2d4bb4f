import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** What each layer may not import: everything above it, and its sibling on the same level. */
const FORBIDDEN_LAYERS = {
  cli: [],
  'tui/screens': ['cli'],
  'tui/dialog': ['cli', 'screens', 'engines', 'sources'],
  'tui/terminal': ['cli', 'screens', 'dialog', 'engines', 'sources'],
  engines: ['cli', 'tui'],
  directory: ['cli', 'tui', 'engines', 'sources'],
  sources: ['cli', 'tui', 'engines', 'directory'],
  core: ['cli', 'tui', 'engines', 'directory', 'sources'],
};

function layerRule([layer, forbidden]) {
  const patterns = forbidden.map((folder) => ({
    regex: `^\\.\\.\\u002F(.*\\u002F)?${folder}\\u002F`,
    message: `${layer} may not import ${folder}: see docs/architecture.md.`,
  }));
  if (layer !== 'tui/terminal') {
    patterns.push({ regex: '^blessed', message: 'Only tui/terminal may import blessed.' });
  }
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      // The rule above does not see import().
      'no-restricted-syntax': [
        'error',
        ...patterns.map(({ regex, message }) => ({
          selector: `ImportExpression[source.value=/${regex}/]`,
          message,
        })),
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } } },
  {
    files: ['scripts/*.cjs'],
    languageOptions: { sourceType: 'commonjs', globals: { __filename: 'readonly' } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': 'off',
    },
  },
  { files: ['src/{core,sources,engines,tui}/**'], rules: { 'no-console': 'error' } },
  Object.entries(FORBIDDEN_LAYERS).map(layerRule),
);
