// A simulation job as tables: the request that it ran, and its result once there is one.
import type { Job } from '../../schemas/simulation/job.ts';
import type { Figure, ScenarioFigures } from '../../schemas/simulation/result.ts';
import type { SimulationSpec } from '../simulation/spec.ts';
import { estimate, pathFacts } from './adaptive/parts.ts';
import { type Block, column, type Fact, fact, type Table, tableBlocks, wordColumn } from './document.ts';
import { chance, percent, significant } from './figures.ts';
import { closedWith } from './render/csv.ts';
import type { Tabular } from './render/table-formats.ts';
import { capitalised } from './words.ts';

/** The request with its defaults filled in. A solved design stands as its spec. */
function requestOf({ model, truths, listed, replicates, seed }: SimulationSpec): object {
  const design = 'spec' in model.design ? model.design.spec : model.design;
  return { ...model, design, ...(listed ? { scenarios: truths } : { truth: truths[0] }), replicates, seed };
}

const isFigure = (value: unknown): value is Figure =>
  typeof value === 'object' && value !== null && 'estimate' in value;

const simulatedChance = (figure: Figure): string => chance(figure.estimate);

/** The figures that stand at the top of a scenario, whichever its type gives. */
function overall(figures: ScenarioFigures): [string, Figure][] {
  return Object.entries(figures).flatMap(([name, value]) => (isFigure(value) ? [[name, value]] : []));
}

function scenarioTables(figures: ScenarioFigures, label: string): Table[] {
  const { hypotheses, looks, procedures = [] } = figures;
  const rows = overall(figures);
  const tables = {
    Overall: [
      ...wordColumn('Figure', rows, ([name]) =>
        capitalised(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)),
      ),
      ...column('Estimate', rows, ([, figure]) => figure.estimate, estimate),
      ...column('Monte Carlo\nstandard error', rows, ([, figure]) => significant(figure.standardError, 2)),
    ],
    Hypotheses: [
      ...wordColumn('Hypothesis', hypotheses, (row) => row.name),
      ...wordColumn('Null', hypotheses, (row) => (row.nullTrue ? 'true' : 'false')),
      ...column('Rejected', hypotheses, (row) => row.reject, simulatedChance),
      ...column('Rejected\nalone', hypotheses, (row) => row.rejectAlone, simulatedChance),
      ...column('Selected', hypotheses, (row) => row.selected, simulatedChance),
      ...column('Bias', hypotheses, (row) => row.bias?.estimate, estimate),
      ...column('Bias if\nselected', hypotheses, (row) => row.biasIfSelected?.estimate, estimate),
    ],
    Looks: [
      ...column('Look', looks, (row) => row.look),
      ...column('First\nrejection', looks, (row) => row.reject, simulatedChance),
      ...column('Ends with\nnone', looks, (row) => row.futility, simulatedChance),
      ...column('Ends', looks, (row) => row.stop, simulatedChance),
    ],
    Procedures: [
      ...wordColumn('Procedure', procedures, (row) => row.name),
      ...column('Rejects', procedures, (row) => row.reject, simulatedChance),
      ...column('Power', procedures, (row) => row.power, simulatedChance),
      ...column('Familywise\nerror', procedures, (row) => row.familywiseError, simulatedChance),
      ...column('Gain', procedures, (row) => row.gain?.estimate, estimate),
    ],
  };
  return Object.entries(tables).flatMap(([name, columns]) =>
    columns.length > 0 ? { caption: label + name, columns } : [],
  );
}

/** One row for each figure, however deep it lies. */
function figureRecords(value: unknown, path: string): object[] {
  if (isFigure(value)) return [{ figure: path, ...value }];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => {
    const step = Array.isArray(value) ? `[${item.name ?? Number(key) + 1}]` : `${path && '.'}${key}`;
    return figureRecords(item, path + step);
  });
}

export function jobTable(job: Job, spec: SimulationSpec): Tabular {
  const { id, status, progress, engine, result, error } = job;
  const scenarios = result ? (result.scenarios ?? [result as ScenarioFigures]) : [];
  const request = pathFacts(requestOf(spec));
  const warnings = result?.warnings ?? [];
  const state: Fact[] = [
    ['Status', status],
    ...fact('Progress', result ? undefined : progress, percent),
    ...fact('Finished', job.finishedAt),
    ...fact('Error', error?.detail),
  ];
  const sent: Table = {
    caption: 'The request, with its defaults',
    columns: [
      ...wordColumn('Field', request, ([path]) => path),
      ...wordColumn('Value', request, ([, value]) => value),
    ],
  };
  const blocks = (): Block[] => [
    { facts: state },
    { warnings },
    ...tableBlocks([
      ...scenarios.flatMap((figures, i) => scenarioTables(figures, spec.listed ? `Scenario ${i + 1}. ` : '')),
      sent,
    ]),
  ];
  const records = (): object[] => [
    ...scenarios.flatMap((figures, i) =>
      figureRecords(figures, '').map((row) => ({ scenario: i + 1, ...row })),
    ),
    ...request.map(([field, value]) => ({ requestField: field, requestValue: value })),
  ];
  return {
    document: () => ({
      title: `Simulation: ${spec.type}`,
      subtitle: `Job ${id}, engine ${engine}`,
      blocks: blocks(),
    }),
    records: () => closedWith(records(), { id, status, error: error?.detail }, warnings),
  };
}
