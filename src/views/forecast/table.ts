// A forecast for a terminal or a spreadsheet.
import type { Forecast, ForecastTarget } from '../../../schemas/forecast/forecast.ts';
import { column, type Document, fact } from '../document.ts';
import { givenPercent, percent, pValue, zValue } from '../figures.ts';
import { closedWith } from '../render/csv.ts';
import type { Tabular } from '../render/table-formats.ts';
import { listed } from '../words.ts';

const NEVER = 'not in sight';

export function forecastTable({ cutoff, level, subjects, soFar, targets, fit, warnings }: Forecast): Tabular {
  const counts = Object.entries(soFar).map(([name, count]) => `${count} ${name}`);
  const dates = (heading: string, field: 'date' | 'lower' | 'upper'): ReturnType<typeof column> =>
    column(heading, targets, (target) => target[field] ?? NEVER);
  const bound =
    (side: 'efficacy' | 'futility') =>
    (target: ForecastTarget): string | undefined => {
      const { count, z } = target[side] ?? {};
      return count?.toString() ?? (z === undefined ? undefined : zValue(z));
    };
  const table = {
    caption: `Dates, with ${givenPercent(level)} intervals`,
    columns: [
      ...column('Events', targets, (target) => target.events),
      ...column('Subjects', targets, (target) => target.sampleSize),
      ...column('Still\nneeded', targets, (target) => target.needed),
      ...dates('Median\ndate', 'date'),
      ...dates('Earliest', 'lower'),
      ...dates('Latest', 'upper'),
      ...column(
        'Chance\nof ever',
        targets.some(({ chance }) => chance < 0.9995) ? targets : [],
        (target) => target.chance,
        percent,
      ),
      ...column('Efficacy\nbound', targets, bound('efficacy')),
      ...column('Nominal\np', targets, (target) => target.efficacy?.p, pValue),
      ...column('Futility\nbound', targets, bound('futility')),
    ],
    note: 'The intervals allow for the uncertainty of the fit and for chance. The bounds are those expected at these counts; get the real ones when the look falls.',
  };
  return {
    document: (): Document => ({
      title: 'Forecast of the looks',
      subtitle: `From pooled data up to ${cutoff}`,
      blocks: [
        { warnings },
        { table },
        {
          facts: [
            ['So far', listed(counts)],
            ['Planned subjects', String(subjects)],
            ['Accrual', fit.accrual.why],
            ...fact('Events', fit.events?.why),
            ...fact('Dropout', fit.dropout?.why),
          ],
        },
      ],
    }),
    records: () => closedWith(targets, { cutoff, level }, warnings),
  };
}
