import js from '@eslint/js';
import globals from 'globals';

// Each of these turns a string into markup, and the strings here are users' terms.
const MARKUP = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe', 'srcdoc', 'write'];

export default [
  js.configs.recommended,
  {
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-new-func': 'error',
      'no-restricted-properties': ['error', ...MARKUP.map((property) => ({ property }))],
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  { files: ['src/main/**'], languageOptions: { globals: globals.browser } },
  { files: ['src/main/**/prefixd.js'], languageOptions: { sourceType: 'script' } },
  { files: ['src/test/**'], languageOptions: { globals: globals.node } },
];
