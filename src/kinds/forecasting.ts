// The forecast of any kind whose boundaries take looks as counts.

import {
  BlindedRows,
  Forecast,
  type ForecastOptions,
  type ForecastQuery,
  ForecastRequest,
} from '../../schemas/forecast/forecast.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import type { BoundsAt } from '../forecast/expected-bounds.ts';
import { forecastOf } from '../forecast/forecast.ts';
import { type DesignToForecast, type ForecastPlan, forecastPlan } from '../forecast/plan.ts';
import { stateOfCounts } from '../forecast/read-counts.ts';
import { stateOfFile } from '../forecast/read-rows.ts';
import type { TrialState } from '../forecast/trial-state.ts';
import { invalid } from '../refusal.ts';
import { type Served, served, servedRows } from './kind.ts';
import type { WithIssued } from './recording.ts';
import { sentLooks } from './recording.ts';

export function forecasts<Design extends DesignToForecast>(
  boundaries: Served<Design>,
  endpointIn: (design: Design) => Endpoint | undefined,
): Record<'forecast' | 'forecastRows', Served<Design>> {
  const run = (
    design: Design,
    options: ForecastOptions,
    read: (plan: ForecastPlan) => TrialState,
  ): Forecast => {
    const plan = forecastPlan(design, endpointIn(design), options);
    const boundsAt: BoundsAt = (counts, final) => {
      const looks = [
        ...sentLooks((design as WithIssued<Design>).issued ?? []),
        ...counts.map((count) => ({ [plan.unit]: count })),
      ];
      return (boundaries.run(design, { looks, final } as never) as { looks: ReturnType<BoundsAt> }).looks;
    };
    return forecastOf(design, plan, read(plan), options, boundsAt);
  };
  return {
    forecast: served(ForecastRequest, Forecast, (design, request) =>
      run(design, request, (plan) => stateOfCounts(request, plan)),
    ),
    forecastRows: servedRows(BlindedRows, Forecast, (design, bytes, query: ForecastQuery) => {
      if (query.hypothesis !== undefined)
        throw invalid(
          '/hypothesis',
          'hypothesis is for a graph design, and this design has one test. Leave it out.',
        );
      return run(design, query, (plan) => stateOfFile(bytes, query, plan));
    }),
  };
}
