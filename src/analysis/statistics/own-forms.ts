// The forms of a look that a survival test other than the log-rank can take.
import type { OutcomeLook } from '../../../schemas/analysis/analysis-request.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { invalid } from '../../refusal.ts';

/** `at` is the look's pointer. */
export function checkOwnForm(
  { informationFromData, weighted, componentsAt }: Endpoint,
  look: OutcomeLook,
  at: string,
): void {
  const refuse = (fields: (keyof OutcomeLook)[], reason: string): void => {
    const field = fields.find((name) => look[name] !== undefined);
    if (field) throw invalid(`${at}/${field}`, `${field} ${reason}`);
  };
  const count = componentsAt?.(true).length;
  if (!count)
    refuse(
      ['components', 'covariance'],
      'is for the max-combo test, which this design does not have. Leave it out.',
    );
  else if (look.components && look.components.length !== count) {
    refuse(['components'], `must have ${count} entries: the z of each of the test’s weights, in order.`);
  } else
    refuse(
      ['p'],
      'could be that of one of the tests or of their maximum. Give components, or the largest z.',
    );
  if (weighted) {
    refuse(
      ['hazardRatio', 'estimate', 'standardError'],
      'does not give this design’s weighted test. Give its z, with the variance of its score as information.',
    );
  } else if (informationFromData) {
    refuse(
      ['hazardRatio'],
      'does not give this design’s test. Give the difference as estimate, with standardError.',
    );
  }
}
