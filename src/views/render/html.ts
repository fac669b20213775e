// A document as one self-contained page.
import { type Document, LONGEST_UNBROKEN, type PageBlock, type Table } from '../document.ts';
import { Markup, markup } from './markup.ts';
import { CONTENT_POLICY, STYLE } from './style.ts';

function tableMarkup({ caption, columns, note }: Table): Markup {
  const align = (words?: boolean): Markup | undefined => (words ? markup` class="words"` : undefined);
  const headings = columns.map(({ heading, words }) => {
    const lines = heading.split('\n').map((line, i) => markup`${i > 0 && markup` <br>`}${line}`);
    return markup`<th scope="col"${align(words)}>${lines}</th>`;
  });
  const rows = columns[0].cells.map((_, row) => {
    const cells = columns.map(({ cells, words }, i) =>
      i === 0
        ? markup`<th scope="row"${align(words)}>${cells[row]}</th>`
        : markup`<td${align(words)}>${cells[row]}</td>`,
    );
    return markup`<tr>${cells}</tr>\n`;
  });
  return markup`<div class="table${rows.length > LONGEST_UNBROKEN && ' long'}${columns.length <= 4 && ' narrow'}"><table><caption>${caption}</caption>
<thead><tr>${headings}</tr></thead>
<tbody>${rows}</tbody></table>${note && markup`<p class="note">${note}</p>`}</div>`;
}

function blockMarkup(block: PageBlock): Markup {
  if ('table' in block) return tableMarkup(block.table);
  if ('heading' in block) return markup`<h2>${block.heading}</h2>`;
  if ('paragraph' in block) return markup`<p>${block.paragraph}</p>`;
  if ('notice' in block) return markup`<p class="notice">${block.notice}</p>`;
  if ('code' in block) return markup`<pre>${block.code.split('\n').map((line) => markup`${line}\n`)}</pre>`;
  if ('items' in block) return markup`<ul>${block.items.map((item) => markup`<li>${item}</li>`)}</ul>`;
  if ('drawing' in block)
    return markup`<figure>${block.drawing}<figcaption>${block.caption}</figcaption></figure>`;
  if ('facts' in block) {
    return markup`<dl>${block.facts.map(([label, value]) => markup`<dt>${label}</dt><dd>${value}</dd>`)}</dl>`;
  }
  if ('links' in block) {
    const items = block.links.map(
      ({ href, text, about }) => markup`<li><a href="${href}">${text}</a>: ${about}</li>`,
    );
    return markup`<ul>${items}</ul>`;
  }
  return markup`${block.warnings.map(({ message }) => markup`<p class="warning"><b>Warning.</b> ${message}</p>`)}`;
}

/** The policy is in the page too, so that it holds for a saved copy. */
export function toHtml({ title, subtitle, marking, blocks }: Document<PageBlock>): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="content-security-policy" content="${CONTENT_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body${marking && markup` class="${marking}"`}>
<main>
<h1>${title}</h1>
${subtitle && markup`<p class="subtitle">${subtitle}</p>`}
${blocks.map((block) => markup`${blockMarkup(block)}\n`)}</main>
</body>
</html>
`.source;
}
