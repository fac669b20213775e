// Observable Plot on a DOM without a browser. Only views that draw import this file.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { INK } from '../plots/chart.ts';
import { Markup, markup } from './markup.ts';

const { document } = parseHTML('<html></html>');

/** A scale for marks that are placed in pixels from the top left. */
export const PIXELS = { type: 'identity', axis: null } as const;

/** Plot writes every digit of a coordinate; a hundredth of a pixel is enough. */
function shortened(source: string): string {
  return source.replace(/<[^>]*>/g, (tag) =>
    tag.replace(/ (d|transform|[xy][12]?|c[xy]|width|height)="[^"]*"/g, (attribute) =>
      attribute.replace(/(\.\d\d)\d+(?![\de])/g, '$1'),
    ),
  );
}

/** The marks alone, without the element and the style sheet that Plot puts around them. */
export function marksOf(options: Plot.PlotOptions): Markup {
  const svg = Plot.plot({ ...options, document });
  svg.querySelector('style')?.remove();
  // Plot numbers its clip paths by a counter. A name from the frame keeps equal charts equal, byte for byte.
  const source: string = svg.innerHTML.replace(
    /(id="|url\(#)plot-clip-\d+/g,
    `$1clip-${options.marginLeft}-${options.marginRight}`,
  );
  return markup`<g color="${INK.colour}" text-anchor="middle">${new Markup(shortened(source))}</g>`;
}
