// Simulated trials a second on one thread against rpact, and memory against the number of replicates.
import { spawnSync } from 'node:child_process';
import { SimulationRequest } from '../schemas/simulation/simulation.ts';
import { validatorFor } from '../src/service/validation/validator.ts';
import { Simulation } from '../src/simulation/run.ts';
import { specOf } from '../src/simulation/spec.ts';
import { type Row, timeCall, timeInR, versus } from './measure.ts';
import { megabytes } from './process.ts';

const readRequest = validatorFor(SimulationRequest);

const NORMAL = { type: 'normal', difference: 0.4, sd: 1 };
const SURVIVAL = {
  type: 'survival',
  hazardRatio: 0.7,
  controlMedian: 12,
  accrual: [{ duration: 20, rate: 20 }],
};
const R_DESIGN = 'kMax = 3, typeOfDesign = "asOF"';

/** Each has three looks and O'Brien-Fleming-type spending. The trials are enough to dwarf either side's set-up. */
const WORK = [
  {
    work: 'normal, two arms, inverse normal',
    request: { design: { looks: 3, maxSampleSize: 240, endpoint: NORMAL }, analysis: 'inverse-normal' },
    trials: { ours: 200_000, theirs: 20_000 },
    design: `getDesignInverseNormal(${R_DESIGN})`,
    call: 'getSimulationMeans(design, alternative = 0.4, plannedSubjects = c(80, 160, 240)',
    atLeast: 30,
  },
  {
    work: 'survival, 400 subjects',
    request: { design: { looks: 3, maxEvents: 300, endpoint: SURVIVAL } },
    trials: { ours: 1000, theirs: 2000 },
    design: `getDesignGroupSequential(${R_DESIGN})`,
    call: 'getSimulationSurvival(design, median2 = 12, hazardRatio = 0.7, directionUpper = FALSE, accrualTime = c(0, 20), maxNumberOfSubjects = 400, plannedEvents = c(100, 200, 300)',
    atLeast: 4,
  },
  {
    work: 'three doses, Dunnett closed test',
    request: {
      type: 'multi-arm',
      design: { treatments: 3, looks: 3, maxSampleSize: 480, endpoint: NORMAL },
      selection: { keep: 1 },
      truth: { effects: [0.1, 0.25, 0.4] },
    },
    trials: { ours: 50_000, theirs: 300 },
    design: `getDesignInverseNormal(${R_DESIGN})`,
    call: 'getSimulationMultiArmMeans(design, activeArms = 3, typeOfShape = "userDefined", effectMatrix = matrix(c(0.1, 0.25, 0.4), 1), intersectionTest = "Dunnett", typeOfSelection = "best", plannedSubjects = c(40, 80, 120)',
    atLeast: 100,
  },
];

function perSecond(rate: number): string {
  return `${Number(rate.toPrecision(3)).toLocaleString('en')} a second`;
}

function speedRow({ work, request, trials, design, call, atLeast }: (typeof WORK)[number]): Row {
  const spec = specOf(readRequest({ ...request, replicates: trials.ours }));
  const ours = (1000 * trials.ours) / timeCall(() => new Simulation(spec).run());
  const ms = timeInR(
    'rpact',
    `${call}, maxNumberOfIterations = ${trials.theirs}, seed = 1)`,
    `design <- ${design}`,
  );
  const theirs = ms && (1000 * trials.theirs) / ms;
  const against = theirs ? `rpact ${perSecond(theirs)}` : 'rpact not installed';
  return { work, ours: perSecond(ours), against, ratio: theirs && ours / theirs, atLeast };
}

/** Two doses with two endpoints each. */
function graphRow(): Row {
  const transitions = [
    [0, 0.5, 0.5, 0],
    [0.5, 0, 0, 0.5],
    [0, 1, 0, 0],
    [1, 0, 0, 0],
  ];
  const correlation = [
    [1, 0.5, 0.5, 0.25],
    [0.5, 1, 0.25, 0.5],
    [0.5, 0.25, 1, 0.5],
    [0.25, 0.5, 0.5, 1],
  ];
  const hypotheses = [0.5, 0.5, 0, 0].map((weight, i) => ({ name: `H${i + 1}`, weight }));
  const truth = { marginalPower: [0.8, 0.9, 0.7, 0.6], correlation };
  const spec = specOf(
    readRequest({ type: 'graph-power', design: { hypotheses, transitions }, truth, replicates: 100_000 }),
  );
  const matrix = (rows: number[][]): string => `matrix(c(${rows.flat()}), 4, byrow = TRUE)`;
  const call = `graph_calculate_power(graph, power_marginal = c(${truth.marginalPower}), sim_corr = ${matrix(correlation)}, sim_n = 1e5)`;
  const theirs = timeInR(
    'graphicalMCP',
    call,
    `graph <- graph_create(c(0.5, 0.5, 0, 0), ${matrix(transitions)})`,
    1,
  );
  const ours = timeCall(() => new Simulation(spec).run());
  return versus('power of a graph, 4 hypotheses, 100,000 trials', ours, 'graphicalMCP', theirs, 20);
}

/** The peak resident megabytes of a process that runs the first kind of work. */
function peakMegabytes(replicates: number): number {
  const spec = specOf(readRequest({ ...WORK[0].request, replicates }));
  const script = `
    import { Simulation } from '${new URL('../src/simulation/run.js', import.meta.url).href}';
    new Simulation(${JSON.stringify(spec)}).run();
    console.log(process.resourceUsage().maxRSS / 1024);`;
  const child = spawnSync(process.execPath, ['--input-type=module'], { input: script, encoding: 'utf8' });
  if (child.status !== 0) throw new Error(child.stderr);
  return Number(child.stdout);
}

function memoryRow(): Row {
  const [few, many] = [1e6, 2e7].map(peakMegabytes);
  return {
    work: 'peak memory of 20 million trials',
    ours: megabytes(many),
    against: `1 million: ${megabytes(few)}`,
    ratio: many / few,
    atMost: 1.2,
  };
}

export function run(): Row[] {
  return [...WORK.map(speedRow), graphRow(), memoryRow()];
}
