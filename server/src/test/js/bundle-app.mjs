// Usage: bundle-app.mjs FILE
// Prints a script that mounts a React (.jsx) or Vue (.vue) component in #app, as an app's own build
// would. The page can then give it new props with render().

import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { compileScript, parse } from 'vue/compiler-sfc';

const file = process.argv[2];

const MOUNT_REACT = `
  import { StrictMode } from 'react';
  import { createRoot } from 'react-dom/client';
  const root = createRoot(document.getElementById('app'));
  window.render = (props) => root.render(<StrictMode><App {...props} /></StrictMode>);`;

const MOUNT_VUE = `
  import { h, render } from 'vue';
  window.render = (props) => render(h(App, props), document.getElementById('app'));`;

const compilerOptions = { isCustomElement: (tag) => tag.startsWith('prefixd-') };

const vueFiles = {
  name: 'vue',
  setup(builder) {
    builder.onLoad({ filter: /\.vue$/ }, ({ path }) => {
      const { descriptor } = parse(readFileSync(path, 'utf8'), { templateParseOptions: compilerOptions });
      const options = { id: 'app', inlineTemplate: true, templateOptions: { compilerOptions } };
      return { contents: compileScript(descriptor, options).content };
    });
  },
};

await build({
  stdin: {
    contents: `import App from ${JSON.stringify(file)};${file.endsWith('.vue') ? MOUNT_VUE : MOUNT_REACT}`,
    loader: 'jsx',
    resolveDir: '.',
  },
  bundle: true,
  jsx: 'automatic',
  nodePaths: ['node_modules'],
  plugins: [vueFiles],
});
