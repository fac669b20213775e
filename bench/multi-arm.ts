// The heaviest requests about several arms and hypotheses, as shares of the time that a request may take.

import { MultiArmRequest } from '../schemas/multi-arm/design.ts';
import { SelectBestRequest } from '../schemas/multiplicity/select-best.ts';
import { SequentialGraphRequest } from '../schemas/multiplicity/sequential-graph.ts';
import { readConfig } from '../src/config.ts';
import { planMultiArm } from '../src/multi-arm/design.ts';
import { monitorMultiArm } from '../src/multi-arm/monitor.ts';
import { normaliseMultiArm } from '../src/multi-arm/normalise.ts';
import { testSequentialGraph } from '../src/multiplicity/graph/test-sequential-graph.ts';
import { selectBest } from '../src/multiplicity/select-best/select-best.ts';
import { validatorFor } from '../src/service/validation/validator.ts';
import { timeOrdinaryDesign } from './designs.ts';
import { median, milliseconds, type Row } from './measure.ts';

const { computeLimitMs } = readConfig({});
const readDesign = validatorFor(MultiArmRequest);

const ENDPOINT = { type: 'normal', difference: 0.4, sd: 1 };
const LARGEST = { treatments: 8, looks: 5, endpoint: ENDPOINT };
const BINDING = { family: 'kim-demets', rho: 2, binding: true };

/** The median processor time of three calls: these are too long for batches. */
function processorTime(call: () => unknown): number {
  const times = Array.from({ length: 3 }, () => {
    const start = process.cpuUsage();
    call();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  });
  return median(times);
}

function withinLimit(work: string, call: () => unknown): Row {
  const ours = processorTime(call);
  const against = `request limit ${milliseconds(computeLimitMs)}`;
  return { work, ours: milliseconds(ours), against, ratio: ours / computeLimitMs, atMost: 1 };
}

function designRow(work: string, changes: object): Row {
  const spec = normaliseMultiArm(readDesign({ ...LARGEST, ...changes }));
  return withinLimit(work, () => planMultiArm(spec));
}

/** The slowest design that is accepted. Without the SIMD kernel it cost 69,000 ordinary ones; the target is a quarter. */
function slowestRow(): Row {
  const spec = normaliseMultiArm(readDesign({ ...LARGEST, endpoint: { ...ENDPOINT, allocationRatio: 2 } }));
  const [ours, ordinary] = [processorTime(() => planMultiArm(spec)), timeOrdinaryDesign(5)];
  return {
    work: '8 treatments, 5 looks, arms twice the control',
    ours: milliseconds(ours),
    against: `ordinary design ${milliseconds(ordinary)}`,
    ratio: ours / ordinary,
    atMost: 17_000,
  };
}

export function run(): Row[] {
  const largest = planMultiArm(normaliseMultiArm(readDesign(LARGEST)));
  const monitorRow = (work: string, fractions: number[]): Row =>
    withinLimit(work, () =>
      monitorMultiArm(largest, { looks: fractions.map((fraction) => ({ fraction })), final: true }),
    );
  const search = validatorFor(SelectBestRequest)({ treatments: 4, sd: 1, effect: 0.5, otherEffect: 0.1 });
  const graph = validatorFor(SequentialGraphRequest)({
    preset: 'holm',
    hypotheses: Array.from({ length: 16 }, (_, i) => ({
      name: `H${i + 1}`,
      looks: Array.from({ length: 20 }, (_, k) => ({ fraction: (k + 1) / 20, z: 1.5 + i / 8 + k / 20 })),
    })),
  });
  return [
    designRow('3 treatments, 2 looks', { treatments: 3, looks: 2 }),
    designRow('4 treatments, 3 looks, binding futility', { treatments: 4, looks: 3, futility: BINDING }),
    designRow('8 treatments, 5 looks', {}),
    designRow('8 treatments, 5 looks, two-sided, binding futility', { sides: 2, futility: BINDING }),
    slowestRow(),
    monitorRow('Monitoring 8 treatments at 5 looks', [0.22, 0.41, 0.6, 0.83, 1]),
    monitorRow('Monitoring 8 treatments at 6 looks', [0.22, 0.41, 0.6, 0.83, 0.95, 1]),
    withinLimit('Select the best of 4, search for sizes', () => selectBest(search)),
    withinLimit('Sequential Holm graph, 16 hypotheses, 20 looks', () => testSequentialGraph(graph)),
  ];
}
