// An exact design. Plots and comparisons show each count as the z that has its nominal p-value.
import type { CountBound, ExactDesign, ExactLook, ExactPlan } from '../../../schemas/exact/design.ts';
import type { ExactEndpoint } from '../../../schemas/exact/request.ts';
import { capped } from '../../analysis/statistics/look-statistic.ts';
import { canonicalEndpoint } from '../../endpoints/canonical.ts';
import { exactCharacteristics } from '../../exact/characteristics.ts';
import { type BinomialModel, modelOf } from '../../exact/model.ts';
import { binds, type Side } from '../../exact/rules.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import type { ShownBound, ShownLook } from '../bound-tables.ts';
import type { DesignView, ShownSpec } from '../designs/view.ts';
import { allocationWords, type EndpointWords } from '../endpoints/entry.ts';
import { amount, givenPercent, percent, pValue, significant } from '../figures.ts';
import { boundPhrase } from '../prose/families.ts';
import { counted, sentences } from '../words.ts';
import { admissibleTable, countTables, countWords, crossingWords } from './tables.ts';

export type StoredExact = ExactPlan & Omit<ExactDesign, 'spec'>;

/** A count that every trial reaches has p = 1; it is drawn at the foot of the plot. */
const LOWEST_Z = -8;

export function zOfNominalP(p: number): number {
  return Math.max(LOWEST_Z, capped(upperQuantile(p)));
}

export function shownLook<Look extends ExactLook>(look: Look): Look & ShownLook {
  const shown = (bound: CountBound | null): ShownBound | null =>
    bound && { ...bound, z: zOfNominalP(bound.p) };
  return { ...look, efficacy: shown(look.efficacy), futility: shown(look.futility) } as Look & ShownLook;
}

function wordsOf(spec: ExactEndpoint): EndpointWords {
  if ('vaccineEfficacy' in spec) {
    const test = 'an exact binomial test of how the cases split between the arms';
    return { test, ...allocationWords(spec.allocationRatio), references: [] };
  }
  const rates = `${givenPercent(spec.treatmentRate)} against a reference of ${givenPercent(spec.controlRate)}`;
  return {
    test: 'an exact binomial test of one rate',
    assuming: [`a rate of ${rates}`],
    facts: [['Rate', rates]],
    references: [],
  };
}

function ruleSentences({ looks }: ExactPlan, model: BinomialModel): string[] {
  const { counted: what, size } = countWords(model);
  return looks.map((look, k) => {
    const when = (side: Side): string =>
      `there are ${crossingWords(side, model)} ${look[side]?.count} ${what}`;
    const after = `After ${look.sampleSize ?? look.events} ${size}`;
    if (k === looks.length - 1)
      return look.efficacy
        ? `${after}, the null hypothesis is rejected if ${when('efficacy')}.`
        : `${after}, the trial ends.`;
    const stops = (['efficacy', 'futility'] as const)
      .filter((side) => look[side])
      .map((side) => `for ${side} if ${when(side)}`);
    return stops.length > 0
      ? `${after}, the trial stops ${stops.join(', and ')}.`
      : `${after}, no stopping rule applies.`;
  });
}

function paragraphs(design: ExactPlan, model: BinomialModel, name: string, words: EndpointWords): string[] {
  const { spec, looks } = design;
  const sizes = design[model.unit];
  const { scale, rateAt } = model;
  const value = (effect: number): string => givenPercent(model.unit === 'events' ? effect : rateAt(effect));
  const subject = model.unit === 'events' ? 'vaccine efficacy' : 'rate';
  const { size } = countWords(model);
  const sequential = looks.length > 1;
  return [
    sentences(
      `The trial has ${name}${sequential ? ` with ${counted(looks.length - 1, 'interim analysis', 'interim analyses')} and a final analysis` : ''}.`,
      `The null hypothesis that the ${subject} is ${scale.direction > 0 ? 'at most' : 'at least'} ${value(scale.nullEffect)} will be tested by ${words.test}, with a one-sided type I error of ${significant(design.attainedAlpha, 3)}.`,
      `With ${sequential ? 'at most ' : ''}${sizes?.max} ${size}, the power is ${percent(design.power)} at a ${subject} of ${value(scale.designEffect)}.`,
    ),
    sentences(
      ...ruleSentences(design, model),
      sequential &&
        looks.slice(0, -1).some((look) => look.futility) &&
        `The futility bound is ${binds(spec) ? 'binding' : 'non-binding'}.`,
      sequential &&
        spec.efficacy &&
        spec.efficacy.family !== 'counts' &&
        `The efficacy bounds follow ${boundPhrase(spec.efficacy)}.`,
      'If an analysis falls at another size, its bounds will be recomputed from the binomial distribution.',
      sequential &&
        sizes &&
        `The expected number of ${size} is ${amount(sizes.expectedNull)} under the null hypothesis and ${amount(sizes.expectedAlternative)} under the design effect.`,
    ),
  ];
}

export function exactView(stored: StoredExact): DesignView {
  const { spec, admissible } = stored;
  const model = modelOf(spec.endpoint);
  const binding = binds(spec);
  const words = wordsOf(spec.endpoint);
  const own = stored[model.unit] ?? { max: 0, expectedNull: 0, expectedAlternative: 0 };
  const sizes = { ...own, fixed: own.fixed ?? own.max };
  const perUnit = 1 / (model.underNull * (1 - model.underNull));
  const { fixed, max, expectedNull, expectedAlternative } = sizes;
  const information = {
    fixed: perUnit * fixed,
    max: perUnit * max,
    expectedNull: perUnit * expectedNull,
    expectedAlternative: perUnit * expectedAlternative,
  };
  const bounds: ShownSpec = {
    sides: 1,
    efficacy: spec.efficacy ?? { family: 'counts' },
    futility: spec.futility ?? (spec.search && { family: 'counts', binding }),
    endpoint: { words },
  };
  const name = spec.search ? `Simon’s ${spec.search} two-stage design` : 'an exact binomial design';
  const { scale, unit, effectRange } = model;
  const planned = stored.looks.map(shownLook);
  return {
    design: {
      ...stored,
      spec: { endpoint: bounds.endpoint },
      looks: planned,
      inflationFactor: max / fixed,
      information,
      sampleSize: stored.sampleSize && sizes,
      events: stored.events && sizes,
    },
    display: {
      endpoint: { ...canonicalEndpoint({ type: 'canonical', theta: 1 }), scale, unit, effectRange },
      sides: 1,
      futility: bounds.futility && { binding, underNull: false },
    },
    bounds,
    title: spec.search ? name : 'Exact binomial design',
    request: { path: '/designs/exact', body: spec },
    facts: [
      [
        'Attained α',
        pValue(stored.attainedAlpha) + (spec.futility && !binding ? ', with the futility bound ignored' : ''),
      ],
    ],
    protocol: { design: name, rules: '', paragraphs: paragraphs(stored, model, name, words) },
    references: spec.search ? ['simon', 'jungAdmissible'] : [],
    sizeNote: own.fixed
      ? `The fixed design is the smallest exact test with one look and a power of ${givenPercent(spec.power)}. Information is that of the proportion under H₀.`
      : 'No exact test with one look was found for the power asked for, so the maximum stands in for it.',
    boundTables: (looks) => [
      ...countTables(looks as readonly (ShownLook & ExactLook)[], model, binding),
      ...(admissible && looks === planned ? [admissibleTable(admissible)] : []),
    ],
    scenarios: (effects) =>
      exactCharacteristics(stored, { effects }).scenarios.map((scenario) => ({
        ...scenario,
        expectedInformation: perUnit * (scenario.expectedSampleSize ?? scenario.expectedEvents ?? 0),
      })),
  };
}
