// The analyses of a trial as a row of marks for each hypothesis, against time if every analysis has a date.
import type { GraphPlan, PlannedLevel } from '../../../schemas/graph-design/design.ts';
import { amount, count, percent } from '../figures.ts';
import { FAINT, PENS } from '../plots/chart.ts';
import { type Markup, markup } from '../render/markup.ts';
import { drawing, textWidth } from '../render/svg.ts';
import { wrapped } from '../render/wrap.ts';

const [WIDTH, ROW, LINE, TOP, RIGHT, NAME_COLUMNS] = [680, 62, 13, 8, 48, 22];

type Look = PlannedLevel['looks'][number];

function sizeWords({ events, sampleSize, fraction }: Look, withUnit: boolean): string {
  const size = events ?? sampleSize;
  if (size === undefined) return percent(fraction);
  return `${count(Math.round(size) || size)}${withUnit ? (events === undefined ? ' subjects' : ' events') : ''}`;
}

/** When each analysis is expected, by the first hypothesis that says. */
function analysisTimes({ hypotheses, analyses }: GraphPlan): (number | undefined)[] {
  const dated = hypotheses.flatMap(({ levels }) => levels[0].looks).filter((look) => look.time !== undefined);
  return Array.from({ length: analyses }, (_, k) => dated.find((look) => look.analysis === k + 1)?.time);
}

export function isDated(design: GraphPlan): boolean {
  return !analysisTimes(design).includes(undefined);
}

export function timelineSvg(design: GraphPlan): Markup {
  const { hypotheses } = design;
  const dated = isDated(design);
  const times = analysisTimes(design);
  const at = (look: Look): number => (dated ? (look.time ?? times[look.analysis - 1] ?? 0) : look.analysis);
  const end = Math.max(...hypotheses.flatMap(({ levels }) => levels[0].looks.map(at)));
  const names = hypotheses.map(({ name }) => wrapped(name, NAME_COLUMNS).slice(0, 4));
  const left = 24 + 1.1 * Math.max(...names.flat().map(textWidth));
  const x = (value: number): number => Math.round(left + ((WIDTH - RIGHT - left) * value) / end);
  const rows = hypotheses.map(({ levels: [{ looks }] }, i) => {
    const y = TOP + ROW * (i + 0.5);
    const { colour } = PENS[i % PENS.length];
    // A label is left out where it would touch the one after it.
    let free = Infinity;
    const marks = looks.toReversed().map((look, fromEnd) => {
      const place = x(at(look));
      const above = sizeWords(look, fromEnd === 0);
      const below = dated ? `${look.analysis}: at ${amount(at(look))}` : `No. ${look.analysis}`;
      const half = Math.max(textWidth(above), textWidth(below)) / 2 + 3;
      const fits = place + half <= free;
      if (fits) free = place - half;
      const labels = markup`<text x="${place}" y="${y - 11}" text-anchor="middle">${above}</text><text x="${place}" y="${y + 20}" text-anchor="middle" fill="${FAINT.colour}">${below}</text>`;
      return markup`<circle cx="${place}" cy="${y}" r="5" stroke="${colour}" stroke-width="2" fill="${fromEnd === 0 ? colour : '#fff'}"/>${fits && labels}`;
    });
    const name = names[i].map(
      (line, row) =>
        markup`<text x="8" y="${y + 4 + LINE * (row - (names[i].length - 1) / 2)}" font-weight="bold">${line}</text>`,
    );
    return markup`${name}<path d="M${left} ${y}H${x(at(looks[looks.length - 1]))}" stroke="${colour}" stroke-width="2"/>${marks}`;
  });
  return drawing('Timeline of the analyses', WIDTH, 2 * TOP + ROW * hypotheses.length, rows);
}
