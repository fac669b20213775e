// A simulation's counts as the figures of the answer.
import type { Warning } from '../../schemas/common.ts';
import type {
  HypothesisFigures,
  ProcedureFigures,
  ScenarioFigures,
} from '../../schemas/simulation/result.ts';
import { quoted } from '../refusal.ts';
import type { Rejections, SimulationCounts } from './counts.ts';
import type { Tally } from './tally.ts';

/** An error rate this many standard errors above α is no accident of the seed. */
const CLEAR_EXCESS = 3.5;

/** With fewer errors than this to be expected, a run says little about a type I error. */
const FEWEST_ERRORS = 10;

type Rates = Omit<ProcedureFigures, 'name' | 'rejectByHypothesis'>;

function ratesOf(tally: Tally, { any, right, wrong, gain }: Rejections): Rates {
  return {
    reject: tally.chance(any),
    power: tally.chance(right),
    familywiseError: tally.chance(wrong),
    gain: gain.mean(),
  };
}

function hypothesisFigures(counts: SimulationCounts, h: number): HypothesisFigures {
  const { tally, layout } = counts;
  const { name, nullTrue } = layout.hypotheses[h];
  const selectedByLook = counts.selectedAt[h].map((cell) => tally.chance(cell));
  return {
    name,
    nullTrue,
    reject: tally.chance(counts.overall.each[h]),
    rejectByLook: counts.rejectedAt[h].map((cell) => tally.chance(cell)),
    rejectAlone: layout.hypotheses.length > 1 ? tally.chance(counts.alone[h]) : undefined,
    selected: selectedByLook[0],
    selectedByLook: layout.selects ? selectedByLook : undefined,
    bias: counts.biases[h].mean(),
    biasIfSelected: counts.biasesIfSelected[h].mean(),
  };
}

function errorWarnings({ tally, layout, overall, procedures }: SimulationCounts): Warning[] {
  const { alpha } = layout;
  const trials = tally.trials.count;
  if (!layout.hypotheses.some(({ nullTrue }) => nullTrue)) return [];
  if (trials * alpha < FEWEST_ERRORS) {
    const message = `${trials} replicates are too few to estimate an error near alpha (${alpha}), and its standard error is unreliable. Use at least ${Math.ceil(FEWEST_ERRORS / alpha)}.`;
    return [{ code: 'few-replicates', message }];
  }
  const limit = alpha + CLEAR_EXCESS * Math.sqrt((alpha * (1 - alpha)) / trials);
  return [overall, ...procedures].flatMap(({ wrong }, i) => {
    const { estimate } = tally.chance(wrong);
    if (estimate <= limit) return [];
    const whose = i === 0 ? '' : ` of the ${layout.procedures?.[i - 1]} procedure`;
    const message = `The familywise error${whose} is ${quoted(estimate)}, above alpha (${alpha}) by more than Monte Carlo error.`;
    return [{ code: i === 0 ? 'error-inflated' : 'procedure-error-inflated', message }];
  });
}

export function figuresOf(counts: SimulationCounts): ScenarioFigures {
  const { tally, layout } = counts;
  const trialWarnings = counts.trialWarnings
    .filter(({ cell }) => cell.count > 0)
    .map(({ cell, code, message }) => ({
      code,
      message: `In ${quoted(100 * tally.chance(cell).estimate)}% of the trials ${message}`,
    }));
  return {
    ...ratesOf(tally, counts.overall),
    harm: layout.stopsForHarm ? tally.chance(counts.harm) : undefined,
    rejectAll: counts.all && tally.chance(counts.all),
    hypotheses: layout.hypotheses.map((_, h) => hypothesisFigures(counts, h)),
    looks: counts.futile.map((futile, k) => ({
      look: k + 1,
      reject: tally.chance(counts.firstRejection[k]),
      futility: tally.chance(futile),
      stop: tally.chance(futile, counts.successful[k]),
    })),
    expectedRejections: counts.numberRejected?.mean(),
    sampleSize: counts.sampleSize.mean(),
    events: counts.events.mean(),
    information: counts.information.mean(),
    duration: counts.duration.mean(),
    bias: counts.bias.mean(),
    sizeIncreased: layout.reestimates ? tally.chance(counts.sizeIncreased) : undefined,
    reversal: counts.reversal && tally.chance(counts.reversal),
    procedures: layout.procedures?.map((name, i) => ({
      name,
      ...ratesOf(tally, counts.procedures[i]),
      rejectByHypothesis: counts.procedures[i].each.map((cell) => tally.chance(cell)),
    })),
    warnings: [...errorWarnings(counts), ...trialWarnings, ...(layout.warnings ?? [])],
  };
}
