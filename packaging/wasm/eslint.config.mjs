// The editor's rules, for the TypeScript outside its folder. Run ESLint from the root of the source.
import editor from '../../editor/eslint.config.js';

export default [
  ...editor.map((config) => (config.files?.includes('src/**/*.ts') ? { ...config, files: ['**/*.ts'] } : config)),
  {
    files: ['**/*.ts'],
    languageOptions: {
      parserOptions: { projectService: false, project: '../packaging/npm/tsconfig.json' },
    },
  },
];
