// What subject rows add to the analysis of several treatments: each arm's data, estimate and curve.

import type { MultiArmAnalysis } from '../../../schemas/multi-arm/monitoring.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { last } from '../../numerics/arrays.ts';
import { effectHeading } from '../bound-tables.ts';
import type { DesignView } from '../designs/view.ts';
import { column, type Table, tableBlocks, wordColumn } from '../document.ts';
import { effectWriter } from '../figures.ts';
import { armDataTable, armName, curveFigures, type ShownArm } from './arm-data.ts';
import { coxTables, intervalText } from './look-tables.ts';
import type { AnalysisView } from './view.ts';

/** From z values alone. */
function statedEstimates(scale: EffectScale, arms: MultiArmAnalysis['arms']): Table[] {
  const effect = effectWriter(scale);
  const columns = [
    ...column('Treatment', arms, ({ arm }) => arm),
    ...column(effectHeading(scale), arms, (arm) => arm.effect, effect),
    ...column('Simultaneous\ninterval', arms, (arm) => intervalText(arm.simultaneousInterval, effect)),
  ];
  return [
    {
      caption: 'Estimates against the control',
      columns,
      note: 'The intervals allow for the several arms and looks, and the estimates do not.',
    },
  ];
}

export function multiArmData(
  { display }: DesignView,
  { arms, looks, data }: MultiArmAnalysis,
): Pick<AnalysisView, 'byArm' | 'figures' | 'observed'> & { tables: Table[] } {
  // An arm that has left is shown as it stood at its last look.
  const latest = arms.flatMap((arm) => {
    const tested = looks.flatMap(({ look, cutoff, comparisons = [] }) =>
      comparisons.filter((own) => own.arm === arm.arm).map((own) => ({ ...arm, ...own, look, cutoff })),
    );
    return tested.slice(-1);
  });
  const current = latest.find(({ look }) => look === looks.length);
  if (!data || !current?.control) return { tables: statedEstimates(display.endpoint.scale, arms) };
  const control: ShownArm = {
    name: armName('Control', data.control),
    data: current.control,
    curve: current.survival?.control,
  };
  const treatments = latest.map(({ label = '', look, treatment = { n: 0 }, survival }) => ({
    name: look < looks.length ? `${label} (at look ${look})` : label,
    data: treatment,
    curve: survival?.treatment,
  }));
  const everyone = [control, ...treatments];
  const { scale } = display.endpoint;
  const effect = effectWriter(scale);
  const names = [
    ...wordColumn('Treatment', latest, ({ label }) => label),
    ...column('Look', latest, ({ look }) => look),
  ];
  const estimates = {
    caption: 'Estimates against the control',
    columns: [
      ...names,
      ...column(effectHeading(scale), latest, (arm) => arm.effect, effect),
      ...column('Ordinary 95%\ninterval', scale.ratio && current.cox ? [] : latest, (arm) =>
        intervalText(arm.nominalInterval, effect),
      ),
      ...column('Simultaneous\ninterval', latest, (arm) => intervalText(arm.simultaneousInterval, effect)),
    ],
    note: 'These come from the test itself. Only the simultaneous intervals allow for the several arms and looks.',
  };
  const stillIn = latest.every(({ look }) => look === last(looks).look);
  const together = data.survival && [{ n: data.survival.pooled.n, events: data.survival.pooled.events }];
  return {
    tables: [...coxTables(latest, names), estimates],
    byArm: tableBlocks([armDataTable('The data by arm', everyone, display.endpoint, data.survival)]),
    figures: latest.flatMap(({ survival, cutoff }, i) =>
      curveFigures([{ ...control, curve: survival?.control }, treatments[i]], survival, cutoff),
    ),
    observed: {
      looks: looks.map(({ cutoff }) => ({ cutoff })),
      arms: together && !stillIn ? together : everyone.map((arm) => arm.data),
      data,
    },
  };
}
