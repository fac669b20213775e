import type { PlotName, PlotOptions } from '../../../schemas/views/views.ts';
import type { DesignView } from '../designs/view.ts';
import { boundaryChart } from './boundaries.ts';
import type { Chart } from './chart.ts';
import { expectedSizeChart, powerChart } from './curves.ts';
import { overlaidBoundaryChart } from './overlay.ts';
import { spendingChart } from './spending.ts';
import { assumptionChart } from './survival-plan.ts';

export function chartOf(name: PlotName, views: readonly DesignView[], options: PlotOptions = {}): Chart {
  const { scale = 'z', measure } = options;
  switch (name) {
    case 'boundaries':
      return views.length === 1 ? boundaryChart(views[0], scale) : overlaidBoundaryChart(views, scale);
    case 'power':
      return powerChart(views);
    case 'expected-size':
      return expectedSizeChart(views, measure);
    case 'spending':
      return spendingChart(views);
    default:
      return assumptionChart(name, views);
  }
}
