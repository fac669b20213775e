// Where a trial stands at its latest look, in words.
import type { AnalysedLook, Analysis, Decision, Inference } from '../../../schemas/analysis/analysis.ts';
import { last } from '../../numerics/arrays.ts';
import { type BoundDisplay, SIDES } from '../bound-tables.ts';
import { type Block, type Column, column, type Fact, fact } from '../document.ts';
import { count, effectWriter, givenPercent, percent, pValue, significant, zValue } from '../figures.ts';
import { capitalised, listed, sentences, sidedness } from '../words.ts';
import { intervalText } from './look-tables.ts';

function equivalenceVerdict(margins: NonNullable<AnalysedLook['margins']>, decision: Decision): string {
  const stands = (['lower', 'upper'] as const).map((name) => {
    const { rejectedAt } = margins[name];
    return `${name} margin ${rejectedAt === null ? 'is not rejected' : `was rejected at look ${rejectedAt}`}`;
  });
  const ending =
    decision === 'continue'
      ? 'the rule is to continue'
      : `equivalence is ${decision === 'stop-efficacy' ? '' : 'not '}shown`;
  return `The ${stands.join(', and the ')}: ${ending}.`;
}

function verdict({ decision, looks }: Analysis, { futility, sides }: BoundDisplay): string {
  const { final, overrun, efficacy, futility: lower, margins } = last(looks);
  if (margins) return equivalenceVerdict(margins, decision);
  const verdicts: Record<Decision, string> = {
    continue: `${efficacy || lower ? 'No bound is crossed' : 'No bound applies at this look'}: the rule is to continue.`,
    'stop-efficacy':
      'The efficacy bound is crossed: the null hypothesis is rejected in favour of the treatment.',
    'stop-harm':
      sides === 1
        ? 'The harm bound is crossed: the rule is to stop, since the treatment appears harmful.'
        : 'The bound in the other tail is crossed: the null hypothesis is rejected against the treatment.',
    'stop-futility':
      final || overrun
        ? 'The trial ends without rejecting the null hypothesis.'
        : `The futility bound is crossed: the rule is to stop without rejecting the null hypothesis. ${futility?.binding ? 'The bound is binding.' : 'The bound is non-binding, so the trial may go on without raising the type I error.'}`,
  };
  return verdicts[decision];
}

export function estimateSentence(
  {
    look,
    fraction,
    effect,
    z,
    p,
    final,
    overrun,
    nominalInterval,
    cox,
  }: Pick<
    AnalysedLook,
    'look' | 'fraction' | 'effect' | 'z' | 'p' | 'final' | 'overrun' | 'nominalInterval' | 'cox'
  >,
  { endpoint: { scale }, sides }: BoundDisplay,
): string {
  const when = overrun
    ? `With the data that came after the stop at look ${look - 1}`
    : `At look ${look}${final ? ', the final one' : ''}`;
  const written = effectWriter(scale);
  const byCox = scale.ratio ? cox : undefined;
  const limits = intervalText(byCox ?? nominalInterval, written);
  return sentences(
    `${when}, at ${percent(fraction)} of the planned information, the estimated ${scale.name} is ${written(byCox?.hazardRatio ?? effect)}${byCox ? ' by a Cox model' : ''}${limits ? `, with an ordinary 95% interval of ${limits}` : ''}`,
    `(z = ${zValue(z)}, nominal ${sidedness(sides)} p ${pValue(p).replace(/^(?![<>])/, '= ')}).`,
  );
}

export function decisionSummary(analysis: Analysis, display: BoundDisplay): string {
  const latest = last(analysis.looks);
  const bounds = SIDES.flatMap((side) => (latest[side] ? `${zValue(latest[side].z)} for ${side}` : []));
  return sentences(
    estimateSentence(latest, display),
    bounds.length > 0 &&
      `On the z scale the ${bounds.length > 1 ? 'bounds are' : 'bound is'} ${listed(bounds)}.`,
    verdict(analysis, display),
  );
}

/** What an analysis says beside its looks. */
type Findings = Omit<Analysis, 'looks' | 'decision'>;

export function powerAheadFacts(analysis: Findings): Fact[] {
  const { conditionalPower: power } = analysis;
  const under = (name: string, chance?: number): Fact[] =>
    fact(`Conditional power, ${name}`, chance, percent);
  return [
    ...under('design effect', power?.design),
    ...under('current trend', power?.trend),
    ...under('null', power?.null),
    ...(power?.effects ?? []).flatMap((at) => under(`at ${significant(at.effect)}`, at.power)),
    ...fact('Predictive power', analysis.predictivePower, percent),
    ...fact('Subjects for full information', analysis.targetSampleSize, count),
    ...fact('Events for full information', analysis.targetEvents, count),
  ];
}

export function inferenceBlocks(
  { inference, inferenceAtStop, conditionalPower, stagewiseP }: Findings,
  display: BoundDisplay,
): Block[] {
  if (stagewiseP !== undefined)
    return [{ facts: [[`Stagewise p-value (${sidedness(display.sides)})`, pValue(stagewiseP)]] }];
  if (!inference) return [];
  const effect = effectWriter(display.endpoint.scale);
  const figures = (
    heading: string,
    { p, lower, upper, medianUnbiased, biasAdjusted, mle }: Inference,
  ): Column => ({
    heading,
    cells: [
      pValue(p),
      `${effect(lower)} to ${effect(upper)}`,
      ...[medianUnbiased, biasAdjusted, mle].map(effect),
    ],
  });
  const labels = [
    `p-value (${sidedness(display.sides)})`,
    `${givenPercent(inference.level)} confidence interval`,
    'Median-unbiased estimate',
    'Bias-adjusted estimate',
    'Unadjusted estimate',
  ];
  const primary = {
    caption: `Inference ${conditionalPower ? 'if the trial stops here' : 'on stopping'}`,
    columns: [
      { heading: '', words: true, cells: labels },
      ...(inferenceAtStop
        ? [figures('At the stop', inferenceAtStop), figures('With all data', inference)]
        : [figures(capitalised(display.endpoint.scale.name), inference)]),
    ],
    note: sentences(
      'The p-value, interval and median-unbiased estimate allow for the stopping rule by the stagewise ordering.',
      inference.withFutility &&
        `With the non-binding futility bound counted, the interval is ${effect(inference.withFutility.lower)} to ${effect(inference.withFutility.upper)}.`,
    ),
  };
  const { secondary = [] } = inference;
  const others = {
    caption: 'Secondary endpoints, on the scales sent',
    columns: [
      { heading: 'Endpoint', words: true, cells: secondary.map(({ name }, i) => name ?? String(i + 1)) },
      ...column(
        'Unadjusted',
        secondary,
        (at) => at.mle,
        (value) => significant(value, 4),
      ),
      ...column(
        'Bias-adjusted',
        secondary,
        (at) => at.biasAdjusted,
        (value) => significant(value, 4),
      ),
    ],
  };
  return [{ table: primary }, ...(secondary.length > 0 ? [{ table: others }] : [])];
}
