// One page of Markdown as HTML, with its links turned to the addresses of the served manual.
import { Marked, type Tokens } from 'marked';
import { Markup, markup } from '../../src/views/render/markup.ts';

export interface Page {
  /** The last part of its address: the file's name without `.md`, or empty for the README. */
  name: string;
  title: string;
  sections: { anchor: string; heading: string }[];
  body: Markup;
}

/** The anchor that GitHub gives a heading, so that one link serves both. */
const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/** Undefined for a file of the repository that the manual does not hold. */
export function servedAddress(href: string): string | undefined {
  if (/^(https?:|#)/.test(href)) return href;
  const [path, anchor] = href.replace(/^docs\//, '').split(/(?=#)/);
  if (path === '../README.md') return `./${anchor ?? ''}`;
  return /^[\w-]+\.(md|svg|png)$/.test(path) ? path.replace(/\.md$/, '') + (anchor ?? '') : undefined;
}

export function renderPage(name: string, markdown: string): Page {
  const headings: { depth: number; anchor: string; heading: string }[] = [];
  const marked = new Marked({
    renderer: {
      html: ({ text }) => markup`${text}`.source,
      heading({ text, tokens, depth }: Tokens.Heading): string {
        const heading = text.replaceAll('`', '');
        const anchor = anchorOf(heading);
        headings.push({ depth, anchor, heading });
        return `<h${depth} id="${anchor}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      link({ href, tokens }: Tokens.Link): string {
        const [address, words] = [servedAddress(href), new Markup(this.parser.parseInline(tokens))];
        return (address ? markup`<a href="${address}">${words}</a>` : words).source;
      },
      image: ({ href, text }) => markup`<img src="${servedAddress(href)}" alt="${text}">`.source,
    },
  });
  const html = marked
    .parse(markdown, { async: false })
    .replaceAll('<table>', '<div class="table"><table>')
    .replaceAll('</table>', '</table></div>');
  const sections = headings.filter(({ depth }) => depth === 2);
  return { name, title: headings[0]?.heading ?? name, sections, body: new Markup(html) };
}
