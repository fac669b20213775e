// The searches for an optimal design, beside an ordinary design and beside OptGS.
import { OptimalRequest } from '../schemas/optimal/optimal.ts';
import { planOptimal } from '../src/optimal/design.ts';
import { normaliseOptimal } from '../src/optimal/normalise.ts';
import { validatorFor } from '../src/service/validation/validator.ts';
import { timeOrdinaryDesign } from './designs.ts';
import { milliseconds, type Row, timeCall, timeInR, versus } from './measure.ts';

const readRequest = validatorFor(OptimalRequest);

const SEARCHES: [string, object][] = [
  ['inflation factor 1.2', { inflationFactor: 1.2 }],
  ['inflation factor free', {}],
  ['normal prior, inflation factor free', { minimize: { type: 'normal-prior' } }],
  ['minimax, inflation factor free', { minimize: { type: 'minimax' } }],
];

function timeOptimal(request: object): number {
  const spec = normaliseOptimal(readRequest(request));
  return timeCall(() => planOptimal(spec));
}

function optimumRows(looks: number): Row[] {
  const ordinary = timeOrdinaryDesign(looks);
  return SEARCHES.map(([name, request]) => {
    const ours = timeOptimal({ looks, ...request });
    return {
      work: `True optimum, ${looks} looks, ${name}`,
      ours: milliseconds(ours),
      against: `ordinary design ${milliseconds(ordinary)}`,
      ratio: ours / ordinary,
      atMost: 200,
    };
  });
}

/** OptGS's default problem. Without OptGS the yardstick is rpact's plain design. */
function powerFamilyRow(): Row {
  const work = 'Power family, 3 looks';
  const request = { looks: 3, alpha: 0.05, minimize: { effects: [0] }, maxSizeWeight: 0.05 };
  const ours = timeOptimal({ ...request, within: 'power-family' });
  const optgs = timeInR('OptGS', 'optgs(J = 3)');
  if (optgs !== undefined) return versus(work, ours, 'OptGS', optgs, 5);
  const rpact = timeInR('rpact', 'getDesignCharacteristics(getDesignGroupSequential(kMax = 5))');
  return versus(work, ours, 'rpact (plain, 5 looks)', rpact, 10);
}

export function run(): Row[] {
  return [...optimumRows(5), ...optimumRows(20), powerFamilyRow()];
}
