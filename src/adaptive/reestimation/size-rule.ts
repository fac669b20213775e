// A re-estimation rule with its defaults settled, and refused if its fields do not belong together.
import type { Reestimation } from '../../../schemas/adaptive/reestimation.ts';
import { invalid } from '../../refusal.ts';

export type RuleName = NonNullable<Reestimation['rule']>;

/** A field that the rule does not use is NaN, and an absent cap is Infinity. */
export type SizeRule = Required<Reestimation>;

const PARAMETERS = ['targetPower', 'promisingPower', 'costPerSubject'] as const;

const NEEDS: Record<RuleName, readonly (typeof PARAMETERS)[number][]> = {
  'conditional-power': ['targetPower'],
  'promising-zone': ['targetPower', 'promisingPower'],
  cost: ['costPerSubject'],
  'effect-ratio': [],
  nuisance: [],
};

/** Pointers are relative to the rule's fields. */
export function readSizeRule(fields: Reestimation): SizeRule {
  const {
    rule = 'conditional-power',
    minStageSize = 0,
    maxStageSize = Infinity,
    maxTotalSize = Infinity,
  } = fields;
  for (const name of PARAMETERS) {
    const needed = NEEDS[rule].includes(name);
    if (needed === (fields[name] !== undefined)) continue;
    throw invalid(
      `/${name}`,
      needed
        ? `${name} is missing, but the ${rule} rule needs it.`
        : `${name} is ${fields[name]}, but the ${rule} rule does not use it. Leave it out, or choose another rule.`,
    );
  }
  const { targetPower = Number.NaN, promisingPower = Number.NaN, costPerSubject = Number.NaN } = fields;
  if (promisingPower >= targetPower) {
    throw invalid(
      '/promisingPower',
      `promisingPower is ${promisingPower}, but the zone ends at targetPower, so it must be below ${targetPower}.`,
    );
  }
  if (minStageSize > maxStageSize) {
    throw invalid(
      '/minStageSize',
      `minStageSize is ${minStageSize}, but it must be at most maxStageSize (${maxStageSize}).`,
    );
  }
  const assuming =
    fields.assuming ?? (rule === 'promising-zone' || rule === 'effect-ratio' ? 'trend' : 'design');
  return {
    rule,
    targetPower,
    promisingPower,
    costPerSubject,
    assuming,
    minStageSize,
    maxStageSize,
    maxTotalSize,
  };
}
