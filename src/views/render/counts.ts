// Rows of counts beneath a chart, each count under its mark on the x axis.
import type { Chart } from '../plots/chart.ts';
import { type Markup, markup } from './markup.ts';

const LINE = 15;

/** `left` and `right` are the pixels at which the x axis starts and ends. */
export function countsOf(
  { counts, x }: Chart,
  left: number,
  right: number,
): { content: Markup; height: number } {
  if (!counts) return { content: markup``, height: 0 };
  const [low, high] = x.domain;
  const places = (x.ticks ?? []).map(({ value: tick }) =>
    (left + ((right - left) * (tick - low)) / (high - low)).toFixed(1),
  );
  const rows = counts.rows.map(({ name, pen, values }, i) => {
    const y = LINE * (2 * i + 2) + 4 * i;
    const cells = values.map((value, j) => markup`<text x="${places[j]}" y="${y + LINE}">${value}</text>`);
    const sample = markup`<path d="M8,${y - 4}h34" stroke="${pen.colour}" stroke-width="1.8" stroke-dasharray="${pen.dash ?? 'none'}"/>`;
    return markup`${sample}<text x="${left - 20}" y="${y}">${name}</text><g text-anchor="middle">${cells}</g>`;
  });
  return {
    content: markup`<text x="8" y="${LINE - 3}" font-weight="bold">${counts.title}</text>${rows}`,
    height: LINE + (2 * LINE + 4) * rows.length + 2,
  };
}
