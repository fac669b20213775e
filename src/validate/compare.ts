// Runs one reference case against a service, and sets each figure beside the one obtained.
import type { Figures, ReferenceCase } from './reference.ts';

/** Posts JSON and gives the parsed answer. Throws, with the reason, when there is none. */
export type Post = (path: string, body: object) => Promise<unknown>;

export interface Comparison {
  figure: string;
  expected: string;
  obtained: unknown;
  tolerance: number;
  passed: boolean;
}

export interface CaseResult {
  reference: ReferenceCase;
  comparisons: Comparison[];
  failure?: string;
}

/** Every value at a dotted path, with the path that leads to it. */
function valuesAt(value: unknown, steps: readonly string[], densities = ''): [string, unknown][] {
  if (steps.length === 0) return [[densities.slice(1), value]];
  const [step, ...rest] = steps;
  if (step === '*' && Array.isArray(value)) {
    return value.flatMap((item, index) => valuesAt(item, rest, `${densities}.${index}`));
  }
  const inner =
    typeof value === 'object' && value !== null ? (value as Record<string, unknown>)[step] : value;
  return valuesAt(inner, rest, `${densities}.${step}`);
}

function compareOne(figure: string, expected: string, obtained: unknown, within?: number): Comparison {
  if (Number.isNaN(Number(expected))) {
    return {
      figure,
      expected,
      obtained,
      tolerance: 0,
      passed: String(obtained ?? 'none') === expected && obtained !== undefined,
    };
  }
  const tolerance = within ?? Number(`5e-${(expected.split('.')[1]?.length ?? 0) + 1}`);
  const passed = typeof obtained === 'number' && Math.abs(obtained - Number(expected)) <= tolerance;
  return { figure, expected, obtained, tolerance, passed };
}

export function compareFigures(answer: unknown, path: string, figures: Figures): Comparison[] {
  const { printed, within } = typeof figures === 'string' ? { printed: figures, within: undefined } : figures;
  const expected = printed.split(' ');
  const obtained = valuesAt(answer, path.split('.'));
  if (obtained.length !== expected.length) {
    return [compareOne(`number of ${path}`, String(expected.length), obtained.length)];
  }
  return obtained.flatMap(([figure, value], i) =>
    expected[i] === '?' ? [] : [compareOne(figure, expected[i], value, within)],
  );
}

export async function runCase(reference: ReferenceCase, post: Post): Promise<CaseResult> {
  const { design, request, figures } = reference;
  try {
    const made = design && ((await post('/designs', design)) as { id: string });
    const path = request?.path.replace('{id}', encodeURIComponent(made?.id ?? ''));
    const answer = request && path ? await post(path, request.body) : made;
    const comparisons = Object.entries(figures).flatMap(([at, wanted]) => compareFigures(answer, at, wanted));
    return { reference, comparisons };
  } catch (error) {
    return { reference, comparisons: [], failure: error instanceof Error ? error.message : String(error) };
  }
}

export function passed({ comparisons, failure }: CaseResult): boolean {
  return failure === undefined && comparisons.length > 0 && comparisons.every((line) => line.passed);
}
