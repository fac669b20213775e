// The forecast of a graph design is that of one hypothesis, at the level at which it was designed.
import { Boundaries, BoundariesRequest } from '../../schemas/design/boundaries.ts';
import {
  BlindedRows,
  Forecast,
  type ForecastQuery,
  GraphForecastRequest,
} from '../../schemas/forecast/forecast.ts';
import { interimBoundaries } from '../design/monitoring/monitor.ts';
import { type MonitoredDesign, scalesOf } from '../design/stored.ts';
import { type DesignToForecast, noLookLeft } from '../forecast/plan.ts';
import { ownDesign, type RunningGraph } from '../multiplicity/design/levels.ts';
import { invalid } from '../refusal.ts';
import { forecasts } from './forecasting.ts';
import { type Served, served, servedRows } from './kind.ts';

type OneTest = MonitoredDesign & DesignToForecast;

const { forecast, forecastRows } = forecasts<OneTest>(
  served(BoundariesRequest, Boundaries, interimBoundaries),
  (design) => scalesOf(design).endpoint,
);

function designOf(graph: RunningGraph, hypothesis?: string): OneTest {
  const names = graph.hypotheses.map(({ name }) => name);
  const i = names.indexOf(hypothesis ?? '');
  if (i < 0) {
    throw invalid(
      '/hypothesis',
      `hypothesis is ${JSON.stringify(hypothesis) ?? 'missing'}. A forecast is for one endpoint, so give one of ${names.map((name) => JSON.stringify(name)).join(', ')}.`,
    );
  }
  if (graph.issued?.at(-1)?.final) throw noLookLeft();
  return ownDesign(graph, i, Infinity) as OneTest;
}

export const graphForecasts: Record<'forecast' | 'forecastRows', Served<RunningGraph>> = {
  forecast: served(
    GraphForecastRequest,
    Forecast,
    (graph, { hypothesis, ...request }) =>
      forecast.run(designOf(graph, hypothesis), request as never) as Forecast,
  ),
  forecastRows: servedRows(
    BlindedRows,
    Forecast,
    (graph, bytes, { hypothesis, ...query }: ForecastQuery) =>
      forecastRows.run(designOf(graph, hypothesis), { bytes, query } as never) as Forecast,
  ),
};
