// The query parameters of the committee's paper, which go with JSON looks and with subject rows alike.
import { choice, input, optional, type Static, text } from '../fields.ts';

const NAME = { minLength: 1, maxLength: 200 };

export const paperFields = {
  trialName: optional(
    text('For the paper: the trial’s name, if not that of its record or of STUDYID.', NAME),
  ),
  endpointName: optional(text('For the paper: the endpoint’s name, if not that in PARAM.', NAME)),
  paper: optional(
    choice(
      'The version of the paper: closed (the default) is unblinded, coded calls the arms A and B, and open pools them and compares nothing.',
      ['closed', 'coded', 'open'],
    ),
  ),
  armA: optional(
    choice('For the coded paper: which arm is A. Keep it the same at every meeting.', [
      'control',
      'treatment',
    ]),
  ),
  plot: optional(
    choice('With format=svg or png: the path between the bounds (the default), or the curves.', [
      'path',
      'kaplan-meier',
    ]),
  ),
};

export const PaperOptions = input('The committee’s paper.', paperFields);
export type PaperOptions = Static<typeof PaperOptions>;
