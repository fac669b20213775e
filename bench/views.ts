// Tables, plots and a report of a stored design, on one thread, once the plotting library is loaded.
import { DesignRequest } from '../schemas/design/design-request.ts';
import { normaliseDesign } from '../src/design/planning/normalise.ts';
import { viewOf } from '../src/kinds/dispatch.ts';
import { validatorFor } from '../src/service/validation/validator.ts';
import { plot } from '../src/views/pages.ts';
import { toHtml } from '../src/views/render/html.ts';
import { report } from '../src/views/report.ts';
import { designTasks } from '../workers/tasks/designs.ts';
import { viewTasks } from '../workers/tasks/views.ts';
import { STANDARD_BOUNDS } from './designs.ts';
import { milliseconds, type Row, timeCall, timeInR, versus } from './measure.ts';

const inGsDesign = (expression: string): number | undefined =>
  timeInR('gsDesign', expression, 'x <- gsDesign(k = 5)');

export function run(): Row[] {
  const spec = normaliseDesign(validatorFor(DesignRequest)({ looks: 5, ...STANDARD_BOUNDS }));
  const identity = { id: '0', engine: '0', methodRevision: 0 };
  const design = JSON.stringify(designTasks.design({ kind: 'group-sequential', identity, spec }));
  const table = timeCall(() => viewTasks.designTable({ design, format: 'text' }));
  const bounds = timeCall(() => plot('boundaries', [viewOf(JSON.parse(design))], {}));
  const page = timeCall(() =>
    toHtml(report(viewOf(JSON.parse(design)), { url: 'http://localhost:3000', needsKey: false })),
  );
  return [
    versus('Text table, 5 looks', table, 'gsDesign', inGsDesign('capture.output(print(gsBoundSummary(x)))')),
    versus(
      'Boundary plot as SVG',
      bounds,
      'gsDesign',
      inGsDesign('{ svg(tempfile()); print(plot(x)); dev.off() }'),
    ),
    {
      work: 'Report with five plots',
      ours: milliseconds(page),
      against: 'one boundary plot',
      ratio: page / bounds,
      atMost: 10,
    },
  ];
}
