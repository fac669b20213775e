// The frame of a page of the manual: a header, and the contents in the order of the README's table.
import { type Markup, markup } from '../../src/views/render/markup.ts';
import type { Page } from './markdown.ts';

export interface Part {
  heading: string;
  pages: Page[];
}

/** A row of the table whose first cell is empty continues the part above it. */
export function contentsOf(readme: string, pages: Page[]): Part[] {
  const parts: Part[] = [];
  const table = readme.slice(readme.indexOf('\n## Manual'));
  for (const [row, heading] of table.matchAll(/^\|([^|]*)\|.*\(docs\/.*$/gm)) {
    if (heading.trim()) parts.push({ heading: heading.trim(), pages: [] });
    for (const [, name] of row.matchAll(/\(docs\/([\w-]+)\.md\)/g))
      parts.at(-1)?.pages.push(...pages.filter((page) => page.name === name));
  }
  return parts;
}

function entry(page: Page, current: Page): Markup {
  if (page !== current) return markup`<li><a href="${page.name}">${page.title}</a></li>`;
  return markup`<li><a href="${page.name}" aria-current="page">${page.title}</a></li>`;
}

function sectionList({ sections }: Page): Markup {
  const links = sections.map(({ anchor, heading }) => markup`<li><a href="#${anchor}">${heading}</a></li>`);
  return markup`<nav class="sections" aria-label="On this page"><p>On this page</p><ul>${links}</ul></nav>`;
}

/** Links are relative, so that they hold behind a proxy that adds a prefix. */
export function wholePage(page: Page, contents: Part[]): string {
  const parts = contents.map(
    ({ heading, pages }) => markup`<p>${heading}</p><ul>${pages.map((one) => entry(one, page))}</ul>\n`,
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.name && `${page.title} · `}trialbounds manual</title>
<link rel="stylesheet" href="manual.css">
<link rel="icon" href="../app/icon.svg">
</head>
<body>
<header><a class="brand" href="./">trialbounds manual</a><a href="#contents">Contents</a><a href="../app">Workbench</a><a href="../docs">API reference</a></header>
<main>
${page.body}</main>
${page.sections.length > 0 && sectionList(page)}
<nav id="contents" aria-label="Contents">
${parts}</nav>
</body>
</html>
`.source;
}
