// A ledger's sums as the figures of the answer.
import type { Warning } from '../../schemas/common.ts';
import type {
  HypothesisFigures,
  ProcedureFigures,
  ScenarioFigures,
} from '../../schemas/simulation/result.ts';
import { quoted } from '../refusal.ts';
import type { Ledger, Rejections } from './counts.ts';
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

function hypothesisFigures(ledger: Ledger, h: number): HypothesisFigures {
  const { tally, layout } = ledger;
  const { name, nullTrue } = layout.hypotheses[h];
  const selectedByLook = ledger.selectedAt[h].map((cell) => tally.chance(cell));
  return {
    name,
    nullTrue,
    reject: tally.chance(ledger.overall.each[h]),
    rejectByLook: ledger.rejectedAt[h].map((cell) => tally.chance(cell)),
    rejectAlone: layout.hypotheses.length > 1 ? tally.chance(ledger.alone[h]) : undefined,
    selected: selectedByLook[0],
    selectedByLook: layout.selects ? selectedByLook : undefined,
    bias: ledger.biases[h].mean(),
    biasIfSelected: ledger.biasesIfSelected[h].mean(),
  };
}

function errorWarnings({ tally, layout, overall, procedures }: Ledger): Warning[] {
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

export function figuresOf(ledger: Ledger): ScenarioFigures {
  const { tally, layout } = ledger;
  const oddities = ledger.oddities
    .filter(({ cell }) => cell.count > 0)
    .map(({ cell, code, message }) => ({
      code,
      message: `In ${quoted(100 * tally.chance(cell).estimate)}% of the trials ${message}`,
    }));
  return {
    ...ratesOf(tally, ledger.overall),
    harm: layout.twoSided ? tally.chance(ledger.harm) : undefined,
    hypotheses: layout.hypotheses.map((_, h) => hypothesisFigures(ledger, h)),
    looks: ledger.futile.map((futile, k) => ({
      look: k + 1,
      reject: tally.chance(ledger.firstRejection[k]),
      futility: tally.chance(futile),
      stop: tally.chance(futile, ledger.successful[k]),
    })),
    sampleSize: ledger.sampleSize.mean(),
    events: ledger.events.mean(),
    information: ledger.information.mean(),
    duration: ledger.duration.mean(),
    bias: ledger.bias.mean(),
    sizeIncreased: layout.reestimates ? tally.chance(ledger.sizeIncreased) : undefined,
    reversal: ledger.reversal && tally.chance(ledger.reversal),
    procedures: layout.procedures?.map((name, i) => ({
      name,
      ...ratesOf(tally, ledger.procedures[i]),
      rejectByHypothesis: ledger.procedures[i].each.map((cell) => tally.chance(cell)),
    })),
    warnings: [...errorWarnings(ledger), ...oddities, ...(layout.warnings ?? [])],
  };
}
