// The requests and answers of a trial's routes, over the kinds of design.
import type { TObject, TSchema } from 'typebox';
import { input, type Naming } from '../../schemas/fields.ts';
import { Reason } from '../../schemas/trials/trial.ts';
import { servingOf } from '../../src/kinds/dispatch.ts';
import { KINDS } from '../../src/kinds/table.ts';
import { recordingOf } from '../../src/kinds/trials.ts';
import type { Variant } from '../operations/variants.ts';

const monitored = KINDS.filter((kind) => 'run' in servingOf(kind, 'boundaries'));

export const lookVariants: Variant[] = [...new Set(monitored.map(recordingOf))].map((recording) => ({
  kinds: monitored.filter((kind) => recordingOf(kind) === recording).map((kind) => kind.name),
  request: recording.entered,
  answer: recording.recorded,
}));

function withReason(look: TSchema): TSchema {
  const { properties, title, examples = [] } = look as TObject & Naming;
  const corrected = { date: '2025-03-03', reason: 'The cutoff date was mistyped.' };
  return input(
    'The whole look as it should have been entered, and the reason. A date that is left out stays as it was.',
    { ...properties, reason: Reason },
    {
      title: title?.replace('LookRequest', 'Amendment'),
      examples: examples.map((example) => ({ ...(example as object), ...corrected })),
    },
  );
}

export const amendmentVariants: Variant[] = lookVariants.map((variant) => ({
  ...variant,
  request: withReason(variant.request),
}));
