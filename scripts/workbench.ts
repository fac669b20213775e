// Builds the workbench into dist/workbench: one script, one style sheet, the page and its icon.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';

const [SOURCE, TARGET] = ['src/workbench', 'dist/workbench'];

const textOf = (path: string): string => readFileSync(path, 'utf8');

await build({
  input: `${SOURCE}/main.tsx`,
  platform: 'browser',
  tsconfig: `${SOURCE}/tsconfig.json`,
  output: {
    file: `${TARGET}/workbench.js`,
    minify: true,
    postFooter: `/*! Includes Preact.\n\n${textOf('node_modules/preact/LICENSE')}*/`,
  },
});

const sheets = readdirSync(`${SOURCE}/style`).sort();
writeFileSync(`${TARGET}/workbench.css`, sheets.map((name) => textOf(`${SOURCE}/style/${name}`)).join('\n'));
for (const name of ['index.html', 'icon.svg']) copyFileSync(`${SOURCE}/${name}`, `${TARGET}/${name}`);
