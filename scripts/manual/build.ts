// Builds the README and docs/ into dist/manual, so that the service needs no Markdown parser.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { contentsOf, wholePage } from './layout.ts';
import { renderPage } from './markdown.ts';

const TARGET = 'dist/manual';

const readme = readFileSync('README.md', 'utf8');
const files = readdirSync('docs');
const pages = files
  .filter((file) => file.endsWith('.md'))
  .map((file) => renderPage(basename(file, '.md'), readFileSync(`docs/${file}`, 'utf8')));
const contents = contentsOf(readme, pages);

rmSync(TARGET, { recursive: true, force: true });
mkdirSync(TARGET, { recursive: true });
for (const page of [renderPage('', readme), ...pages])
  writeFileSync(`${TARGET}/${page.name || 'index'}.html`, wholePage(page, contents));
for (const file of files) if (/\.(svg|png)$/.test(file)) copyFileSync(`docs/${file}`, `${TARGET}/${file}`);
copyFileSync('scripts/manual/manual.css', `${TARGET}/manual.css`);
