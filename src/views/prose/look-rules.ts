// Each bound at each interim analysis, in a sentence that can stand in a protocol.
import { type ShownBound, type ShownLook, SIDES, type Side, tailsOf } from '../bound-tables.ts';
import type { DesignView } from '../designs/view.ts';
import { count, effectWriter, percent, pValue, timeSpan, zValue } from '../figures.ts';
import { plannedLooks } from '../planned-looks.ts';
import { sentences, withArticle } from '../words.ts';

/** With more interim analyses the table says it better. */
const MOST_SPELLED_OUT = 9;

function consequence(side: Side, { design, display }: DesignView): string {
  const stops = side === 'futility' && display.futility?.binding ? 'stops' : 'may stop';
  if (design.kind === 'delayed-response')
    return `Recruitment ${side === 'efficacy' ? 'stops' : stops} for ${side}`;
  if (side !== 'efficacy') {
    if (!display.arms) return `The trial ${stops} for ${side}`;
    return `A treatment ${stops === 'stops' ? 'is' : 'may be'} dropped for ${side}`;
  }
  if (display.equivalence) return 'A null hypothesis is rejected';
  return `${display.arms ? 'A treatment’s' : 'The'} null hypothesis is rejected`;
}

/** "z ≥ 2.963 (nominal p ≤ 0.00152), which corresponds to a hazard ratio of about 0.627". */
export function crossing(side: Side, { z, p, effect }: ShownBound, { display }: DesignView): string {
  const { scale } = display.endpoint;
  const twoTails = tailsOf(side, display) === 2;
  const statistic = `${display.arms || display.equivalence ? 'its ' : ''}${twoTails ? '|z|' : 'z'}`;
  const rule =
    side === 'efficacy'
      ? `${statistic} ≥ ${zValue(z)} (nominal p ≤ ${pValue(p)})`
      : `${statistic} ≤ ${zValue(z)}`;
  if (effect === null || display.equivalence) return rule;
  const estimate = `${withArticle(scale.name)} of about ${effectWriter(scale)(effect)}`;
  return `${rule}, which corresponds to ${estimate}${twoTails ? ' in the direction of benefit' : ''}`;
}

function opening(shown: ShownLook, { design, display }: DesignView): string {
  const { look, events, sampleSize, expected } = shown;
  const name = design.looks.length > 2 ? `Interim analysis ${look}` : 'The interim analysis';
  const size = {
    events: `${count(events ?? 0)} events`,
    sampleSize: `the outcomes of ${count(sampleSize ?? 0)} subjects`,
    information: undefined,
  }[display.endpoint.unit];
  const when = expected && `about ${timeSpan(expected.time, expected.unit, 3)} after the first entry`;
  const plan = [size && `with ${size}`, when].filter(Boolean).join(', ');
  const bounded = SIDES.some((side) => shown[side]);
  const has = shown.efficacy ? undefined : `has no ${bounded ? 'efficacy ' : ''}bound`;
  if (plan === '') return `${name} ${has ?? `is at ${percent(shown.fraction)} of the maximum information`}.`;
  return `${name} is expected ${plan}${has ? `, and ${has}` : ''}.`;
}

function lookParagraph(look: ShownLook, view: DesignView): string {
  const rules = SIDES.flatMap((side) => {
    const bound = look[side];
    return bound ? [`${consequence(side, view)} if ${crossing(side, bound, view)}.`] : [];
  });
  return sentences(
    opening(look, view),
    ...rules,
    typeof look.decisionZ === 'number' &&
      rules.length > 0 &&
      `If recruitment stops here, the decision bound for z with the pipeline data is ${zValue(look.decisionZ)}.`,
  );
}

/** One paragraph for each interim analysis. */
export function interimRules(view: DesignView): string[] {
  const interims = plannedLooks(view, ['events', 'sampleSize']).slice(0, -1);
  if (interims.length > MOST_SPELLED_OUT)
    return ['The table of stopping boundaries gives the bounds at each interim analysis.'];
  return interims.map((look) => lookParagraph(look, view));
}
