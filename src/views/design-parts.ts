// The assumptions and sizes of a stored design, which its terminal view and its report share.
import type { Sizes } from '../../schemas/design/design.ts';
import type { DesignView, ShownDesign } from './designs/view.ts';
import { column, type Fact, fact, type Table, wordColumn } from './document.ts';
import { endpointWords } from './endpoints/index.ts';
import { amount, decimals, percent, perTime, powerPercent, significant, timeSpan } from './figures.ts';
import { effectName, isNonInferiority, nullHypothesis } from './prose/endpoints.ts';
import { boundPhrase } from './prose/families.ts';
import { capitalised, listed, sentences, sidedness } from './words.ts';

export function identityLine({
  id,
  engine,
  methodRevision,
  trial,
}: Pick<ShownDesign, 'id' | 'engine' | 'methodRevision' | 'trial'>): string {
  return `${trial ? `Trial ${trial.name}, design` : 'Design'} ${id}, trialbounds ${engine}, method revision ${methodRevision}`;
}

export function accrualPhrase({ design, timeUnit }: DesignView): string | undefined {
  const periods = design.accrual?.map(
    ({ rate, duration }, i) =>
      `${amount(rate)}${i === 0 ? ` subjects ${perTime(timeUnit)}` : ''} for ${timeSpan(duration, timeUnit, 4)}`,
  );
  return periods?.join(', then ');
}

export function hypothesisFacts({ design, display }: DesignView): Fact[] {
  const { scale } = display.endpoint;
  const { endpoint } = design.spec;
  const margin = isNonInferiority(endpoint, scale) ? ' (non-inferiority)' : '';
  const better = scale.direction > 0 ? 'higher' : 'lower';
  const { equivalence } = display;
  const outside =
    equivalence &&
    `${scale.name} ≤ ${significant(equivalence.lower)}, or ≥ ${significant(equivalence.upper)} (equivalence)`;
  return [
    ['Effect', effectName(endpoint, scale) + (equivalence ? '' : `; ${better} is better`)],
    ['Null (H₀)', outside ?? nullHypothesis(scale, display.sides) + margin],
    ['Design effect (H₁)', significant(scale.designEffect, 5)],
    ['Type I error (α)', `${significant(design.alpha)}, ${sidedness(display.sides)}`],
  ];
}

export function boundFacts({ design, bounds: { efficacy, futility, harm } }: DesignView): Fact[] {
  const ofHarm = fact(
    'Harm bound',
    harm && `${boundPhrase(harm)}; α = ${significant(harm.alpha)}; non-binding`,
  );
  if (design.looks.length === 1) return ofHarm;
  const binding = futility?.binding ? 'binding' : 'non-binding';
  return [
    ['Efficacy bound', boundPhrase(efficacy)],
    ['Futility bound', futility ? `${boundPhrase(futility)}; ${binding}` : 'none'],
    ...ofHarm,
  ];
}

export function assumptions(view: DesignView): Fact[] {
  const { design } = view;
  const { test, facts } = endpointWords(design.spec.endpoint, view.timeUnit);
  return [
    ...hypothesisFacts(view),
    ['Power', powerPercent(design.power)],
    ['Test', test],
    ...facts,
    ...fact('Accrual', accrualPhrase(view)),
    ...boundFacts(view),
    ...view.facts,
  ];
}

export const MEASURES = {
  events: 'events',
  sampleSize: 'subjects',
  duration: 'duration',
  information: 'information',
} as const;
export type Measure = keyof typeof MEASURES;

/** The measures that a reader wants: information only where there is no other. */
export function measuresOf(design: ShownDesign): Measure[] {
  const counted = (['events', 'sampleSize', 'duration'] as const).filter((measure) => design[measure]);
  return counted.length > 0 ? counted : ['information'];
}

export function sizeTable({ design, sizeNote, timeUnit }: DesignView): Table {
  const measures = [...new Set([...measuresOf(design), 'information' as const])];
  const of = (heading: string, field: keyof Sizes): Table['columns'] =>
    column(heading, measures, (measure) => (design[measure] as Partial<Sizes>)[field], amount);
  return {
    caption: `Unrounded sizes (inflation factor ${decimals(design.inflationFactor, 3)})`,
    columns: [
      ...wordColumn('', measures, (measure) => capitalised(MEASURES[measure])),
      ...of('Fixed\ndesign', 'fixed'),
      ...of('Maximum', 'max'),
      ...of('Expected\nunder H₀', 'expectedNull'),
      ...of('Expected\nunder H₁', 'expectedAlternative'),
    ],
    note: sentences(sizeNote, design.duration && timeUnit && `Times are in ${timeUnit}.`) || undefined,
  };
}

export function wholeNumberTables({ design: { rounded, looks: planned }, display }: DesignView): Table[] {
  if (!rounded) return [];
  const { looks } = rounded;
  const twoArms = looks.some((look) => look.control !== undefined);
  const changing = planned.some((look) => look.averageHazardRatio !== planned[0].averageHazardRatio);
  const columns = [
    ...column('Look', looks, (_, k) => k + 1),
    ...column('Events', looks, (look) => look.events),
    ...column('Control', looks, (look) => look.control),
    ...column(display.arms ? 'Each\ntreatment' : 'Treatment', twoArms ? looks : [], (look) => look.treatment),
    ...column('Subjects', looks, (look) => look.sampleSize),
    ...column('In the\npipeline', looks, (look) => look.pipeline),
    ...column('Expected time\nunder H₁', looks, (look) => look.time, amount),
    ...column(
      'Average\nhazard ratio',
      changing ? planned : [],
      (look) => look.averageHazardRatio,
      (ratio) => decimals(ratio, 3),
    ),
  ];
  return [{ caption: `In whole numbers (power ${percent(rounded.power)})`, columns }];
}

/** "38, 76 and 114", or the ends of a long list. */
export function sizesPhrase(written: readonly string[]): string {
  return written.length > 12 ? `${written.slice(0, 3).join(', ')}, … and ${written.at(-1)}` : listed(written);
}
