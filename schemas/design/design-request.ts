import { Alpha, MAX_LOOKS, Power, Sides } from '../common.ts';
import { choice, defaulted, either, input, integer, list, number, optional, type Static } from '../fields.ts';
import { EndpointSpec } from './endpoints.ts';
import { Efficacy, Futility, Harm } from './families.ts';

export const Looks = either('When the data are analysed.', [
  integer('A count of equally spaced looks; 1 is a fixed design.', { minimum: 1, maximum: MAX_LOOKS }),
  list(
    'Increasing fractions that end at 1, or sizes, which are divided by the last.',
    number('A fraction or a size.', { exclusiveMinimum: 0, maximum: 1e12 }),
    { minItems: 1, maxItems: MAX_LOOKS },
  ),
]);

const GIVEN = 'The size is then not solved for, and the answer’s power is the attained one.';

export const Rounding = optional(
  choice(
    'How rounded takes whole subjects. each-arm (if left out): each arm by itself. keep-ratio: whole blocks, so that the arms keep allocationRatio exactly.',
    ['each-arm', 'keep-ratio'],
  ),
);

/** At most one of these is given, but for subjects and events together when the study's end is solved for. */
export const sizeFields = {
  maxInformation: optional(
    number(`The information at the last look. ${GIVEN}`, { minimum: 1e-20, maximum: 1e20 }),
  ),
  maxSampleSize: optional(
    number(
      `Subjects in all arms at the last look. ${GIVEN} With maxEvents, accrual and no followUp, the study’s end is solved for.`,
      { minimum: 1, maximum: 1e9 },
    ),
  ),
  maxEvents: optional(number(`Events at the last look. ${GIVEN}`, { minimum: 1, maximum: 1e9 })),
};

export const designFields = {
  alpha: Alpha,
  sides: Sides,
  power: Power,
  looks: Looks,
  efficacy: defaulted(Efficacy, {}),
  futility: optional(Futility),
  endpoint: defaulted(EndpointSpec, {}),
  ...sizeFields,
  rounding: Rounding,
};

const perLook = { minItems: 1, maxItems: MAX_LOOKS };

/** When the looks fall and spend, where that is not by information alone. */
const timingFields = {
  lookTimes: optional(
    list(
      'Calendar times from the first entry, in place of looks. The last is the study’s end. Accrual rates are scaled to give the power, or maxSampleSize.',
      number('A time.', { minimum: 1e-9, maximum: 1e9 }),
      perLook,
    ),
  ),
  minimumEvents: optional(
    list(
      'With lookTimes: each look falls at the later of its time and this many events.',
      integer('Events in both arms; 0 for none.', { minimum: 0, maximum: 1e9 }),
      perLook,
    ),
  ),
  spendingTimes: optional(
    either('The times at which error is spent; the shares of information if left out.', [
      choice('Each look’s calendar time over that of the last.', ['calendar']),
      list(
        'Increasing, and ending at 1.',
        number('A spending time.', { minimum: 1e-4, maximum: 1 }),
        perLook,
      ),
    ]),
  ),
};

/** A stored design has looks even if it was sent with lookTimes. */
export const specFields = { ...designFields, harm: optional(Harm), ...timingFields };

export const DesignRequest = input(
  'A group sequential design. Only looks, or lookTimes, is required.',
  { ...specFields, looks: optional(Looks) },
  {
    title: 'DesignRequest',
    examples: [
      {
        looks: 5,
        efficacy: { family: 'kim-demets', rho: 2 },
        futility: { family: 'kim-demets', rho: 2, binding: false },
        endpoint: { type: 'normal', difference: 0.4, sd: 0.8 },
      },
    ],
  },
);
export type DesignRequest = Static<typeof DesignRequest>;

/** A request after normalising: its looks are fractions. */
export type DesignSpec = Omit<DesignRequest, 'looks'> & { looks: number[] };

export type GivenSize = Pick<DesignRequest, keyof typeof sizeFields>;
