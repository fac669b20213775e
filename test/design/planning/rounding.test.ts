import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refusalOf } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { delayed } from '../../support/delayed.ts';
import { design } from '../../support/design.ts';
import { multiArm } from '../../support/multi-arm.ts';

const means = (allocationRatio: number) => ({ type: 'normal', difference: 0.4, sd: 1, allocationRatio });
const SURVIVAL = {
  type: 'survival',
  hazardRatio: 0.72,
  controlMedian: 14,
  accrual: [{ duration: 24, rate: 1 }],
};
const TAILING = {
  type: 'survival',
  hazardRatio: 0.65,
  controlHazards: [
    { from: 0, rate: 0.02 },
    { from: 24, rate: 0.0001 },
  ],
  accrual: [{ duration: 12, rate: 1 }],
  followUp: 24,
};
const end = (plan) => plan.rounded.looks.at(-1);

describe('when the hazard tails off', () => {
  test('the added event comes from more subjects, in proportion, and the end stays', () => {
    const plan = design({ looks: 2, endpoint: TAILING });
    expect(end(plan)).toMatchObject({
      events: 228,
      sampleSize: 2 * Math.ceil((plan.sampleSize.max * 228) / plan.events.max / 2),
    });
    expectClose(end(plan).time, 36, 1);
  });

  test('stated subjects give the whole events that they have by the end', () => {
    const plan = design({ looks: 2, maxSampleSize: 700, endpoint: TAILING });
    expect(end(plan)).toMatchObject({ events: Math.floor(plan.events.max), sampleSize: 700 });
    expect(end(plan).time).toBeLessThan(36);
  });
});

test('a stated size is met and never exceeded, in every kind of design', () => {
  const check = (maxSampleSize: number, ratio: number) => {
    const sized = { maxSampleSize, endpoint: means(ratio) };
    const plans = [
      design({ looks: 3, ...sized }),
      design({ looks: 2, maxSampleSize, endpoint: { ...SURVIVAL, allocationRatio: ratio, followUp: 18 } }),
      delayed({ looks: [{ observed: 0.5, pipeline: 0.1 }, { observed: 1 }], ...sized }),
    ];
    expect(plans.map((plan) => end(plan).sampleSize)).toEqual(plans.map(() => maxSampleSize));
    const spare = maxSampleSize - end(multiArm({ treatments: 3, looks: 1, ...sized })).sampleSize;
    expect([0, 1, 2]).toContain(spare);
  };
  fc.assert(fc.property(fc.integer({ min: 200, max: 800 }), fc.constantFrom(0.5, 1, 1.5, 2), check), {
    seed: 13,
    numRuns: 12,
  });
});

describe('keep-ratio', () => {
  const rounding = 'keep-ratio';

  test('gives the 125 and 250 subjects of the protocol of PATENT-1', () => {
    const endpoint = { type: 'normal', difference: 25, sd: 70, allocationRatio: 2, test: 't' };
    expect(end(design({ alpha: 0.05, sides: 2, looks: 1, rounding, endpoint }))).toMatchObject({
      control: 125,
      treatment: 250,
    });
  });

  test('keeps 3 : 2 at every look of every kind, within a stated size', () => {
    const plans = [
      design({ looks: 3, rounding, maxSampleSize: 304, endpoint: means(1.5) }),
      design({ looks: 3, rounding, endpoint: { ...SURVIVAL, allocationRatio: 1.5, followUp: 6 } }),
      delayed({ looks: [{ observed: 0.5, pipeline: 0.1 }, { observed: 1 }], rounding, endpoint: means(1.5) }),
      multiArm({ treatments: 2, looks: 2, rounding, endpoint: means(1.5) }),
    ];
    for (const { control, treatment } of plans.flatMap((plan) => plan.rounded.looks))
      expect(2 * treatment).toBe(3 * control);
    expect(end(plans[0]).sampleSize).toBe(300);
  });

  test('is the only rounding that a spec keeps', () => {
    expect(design({ looks: 2, rounding: 'each-arm', endpoint: means(2) }).spec.rounding).toBeUndefined();
  });

  test.each([means(Math.PI / 2.5), { type: 'survival', hazardRatio: 0.7 }])(
    'is refused where there are no blocks (%#)',
    (endpoint) => {
      expect(refusalOf(() => design({ looks: 2, rounding, endpoint })).pointer).toBe('/rounding');
    },
  );
});

describe('subjects and events stated together', () => {
  const stated = { looks: 2, maxSampleSize: 600, maxEvents: 400 };

  test.each([[[{ duration: 24, rate: 1 }]], [[{ rate: 25 }]]])(
    'give the end of the closed form for uniform accrual (%#)',
    (accrual) => {
      const plan = design({ ...stated, endpoint: { ...SURVIVAL, accrual } });
      const time = plan.duration.max;
      const share = (hazard: number) =>
        1 - (Math.exp(-hazard * (time - 24)) - Math.exp(-hazard * time)) / (24 * hazard);
      expectClose(300 * (share(Math.LN2 / 14) + share((0.72 * Math.LN2) / 14)), 400, 1e-7);
      expect(end(plan)).toMatchObject({ sampleSize: 600, events: 400 });
      expect(design(plan.spec).spec).toEqual(plan.spec);
    },
  );

  test.each([
    [{ endpoint: { ...SURVIVAL, followUp: 12 } }, /any two/],
    [{ maxEvents: 600, endpoint: SURVIVAL }, /at most one event/],
  ])('are refused where they cannot both hold (%#)', (more, reason) => {
    expect(refusalOf(() => design({ ...stated, ...more })).detail).toMatch(reason);
  });
});
