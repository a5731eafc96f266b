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
  {
    // Assets.java joins these into one script by dropping their imports and the word "export".
    files: ['src/main/**/box/*.js'],
    rules: {
      'no-restricted-syntax': ['error', {
        selector: [
          'ImportDefaultSpecifier', 'ImportNamespaceSpecifier', 'ExportDefaultDeclaration',
          'ExportAllDeclaration', 'ExportSpecifier', 'MetaProperty',
        ].join(),
        message: 'The box is joined into one script: import by name, and export at the declaration.',
      }],
    },
  },
  { files: ['src/test/**'], languageOptions: { globals: globals.node } },
];
