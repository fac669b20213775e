// Each endpoint in words.
import type {
  BinaryEndpoint,
  EndpointSpec,
  NormalEndpoint,
  SurvivalEndpoint,
} from '../../../schemas/design/endpoints.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { type Fact, fact } from '../document.ts';
import { givenPercent, significant, timeSpan } from '../figures.ts';
import { listed } from '../words.ts';
import type { Reference } from './references.ts';

export interface EndpointWords {
  /** Which way round the effect is: "treatment minus control". */
  contrast?: string;
  test: string;
  /** Each completes "assuming". */
  assuming: string[];
  facts: Fact[];
  references: Reference[];
}

const [DIFFERENCE, RATIO] = ['treatment minus control', 'treatment over control'];

function allocation(ratio: number): Pick<EndpointWords, 'assuming' | 'facts'> {
  const written = ratio >= 1 ? `${significant(ratio, 4)}:1` : `1:${significant(1 / ratio, 4)}`;
  return {
    assuming: [`${written} allocation${ratio === 1 ? '' : ' to treatment and control'}`],
    facts: [['Allocation', `${written} (treatment : control)`]],
  };
}

function normalWords({ sd, treatmentSd, arms, test, allocationRatio }: NormalEndpoint): EndpointWords {
  const spread =
    significant(sd) + (treatmentSd ? ` on control and ${significant(treatmentSd)} on treatment` : '');
  const allocated = arms === 2 ? allocation(allocationRatio) : { assuming: [], facts: [] };
  return {
    contrast: arms === 2 ? DIFFERENCE : undefined,
    test: `a ${arms === 2 ? 'two' : 'one'}-sample ${test} test`,
    assuming: [`a standard deviation of ${spread}`, ...allocated.assuming],
    facts: [['Standard deviation', spread], ...allocated.facts],
    references: [],
  };
}

function binaryWords(spec: BinaryEndpoint): EndpointWords {
  const rates = `${givenPercent(spec.controlRate)} on control and ${givenPercent(spec.treatmentRate)} on treatment`;
  const allocated = allocation(spec.allocationRatio);
  return {
    contrast: spec.scale === 'difference' ? DIFFERENCE : RATIO,
    test: spec.test === 'score' ? 'a score test of two rates' : 'a Wald test of two rates',
    assuming: [`rates of ${rates}`, ...allocated.assuming],
    facts: [['Rates', rates], ...allocated.facts],
    references: spec.test === 'score' ? ['farringtonManning'] : [],
  };
}

const EVENT_FORMULAS: Record<SurvivalEndpoint['method'], [name: string, Reference]> = {
  schoenfeld: ['Schoenfeld', 'schoenfeld'],
  freedman: ['Freedman', 'freedman'],
  'lachin-foulkes': ['Lachin and Foulkes', 'lachinFoulkes'],
};

function controlSurvival(
  { controlMedian, controlHazards }: SurvivalEndpoint,
  unit?: string,
): string | undefined {
  if (controlMedian) return `exponential times with a median of ${timeSpan(controlMedian, unit)}`;
  const pieces = controlHazards?.map(
    ({ from, rate }) => `${significant(rate)} from ${from === 0 ? 'entry' : timeSpan(from, unit)}`,
  );
  return pieces && `a hazard of ${listed(pieces)}`;
}

function survivalWords(spec: SurvivalEndpoint, unit?: string): EndpointWords {
  const [formula, reference] = EVENT_FORMULAS[spec.method];
  const control = controlSurvival(spec, unit);
  const dropout = spec.dropoutHazard > 0 ? significant(spec.dropoutHazard) : undefined;
  const allocated = allocation(spec.allocationRatio);
  return {
    contrast: RATIO,
    test: 'a log-rank test',
    assuming: [
      'proportional hazards',
      ...(control ? [`${control} on control`] : []),
      ...(dropout ? [`a dropout hazard of ${dropout}`] : []),
      ...allocated.assuming,
    ],
    facts: [
      ['Formula for events', formula],
      ...fact('On control', control),
      ...fact('Dropout hazard', control && (dropout ?? 'none')),
      ...allocated.facts,
      ...fact('Follow-up after accrual', spec.followUp, (time) => timeSpan(time, unit)),
    ],
    references: [reference],
  };
}

export function endpointWords(spec: EndpointSpec, timeUnit?: string): EndpointWords {
  switch (spec.type) {
    case 'canonical':
      return {
        test: 'a z test of an asymptotically normal estimate',
        assuming: [],
        facts: [],
        references: [],
      };
    case 'normal':
      return normalWords(spec);
    case 'binary':
      return binaryWords(spec);
    case 'survival':
      return survivalWords(spec, timeUnit);
  }
}

/** "hazard ratio (treatment over control)". */
export function effectName(spec: EndpointSpec, { name }: EffectScale): string {
  const { contrast } = endpointWords(spec);
  return contrast ? `${name} (${contrast})` : name;
}

/** "hazard ratio ≥ 1". */
export function nullHypothesis({ name, nullEffect, direction }: EffectScale, sides: number): string {
  return `${name} ${sides === 2 ? '=' : direction > 0 ? '≤' : '≥'} ${significant(nullEffect)}`;
}

/** Whether the null allows the treatment to be somewhat worse than control. */
export function isNonInferiority(spec: EndpointSpec, scale: EffectScale): boolean {
  return endpointWords(spec).contrast !== undefined && scale.toTheta(scale.ratio ? 1 : 0) > 0;
}
