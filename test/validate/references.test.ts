// Each case names its source: a published example, or other software.
import { expect, test } from 'vitest';
import { referenceCases } from '../../src/validate/cases/index.ts';
import { runCase } from '../../src/validate/compare.ts';
import { useService } from '../support/service.ts';

const service = useService();

test.each(referenceCases)('$name ($source)', async (reference) => {
  const { failure, comparisons } = await runCase(reference, service.ok);
  expect(failure).toBeUndefined();
  expect(comparisons).not.toHaveLength(0);
  expect(comparisons.filter((line) => !line.passed)).toEqual([]);
});
