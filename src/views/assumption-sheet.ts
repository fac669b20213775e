// What a workbook records of the design behind its figures: the id, the assumptions, and the request.
import { assumptions, identityLine } from './design-parts.ts';
import type { DesignView } from './designs/view.ts';
import type { Block, Document, Fact } from './document.ts';

/** Each field by its path, with all its digits. */
function fieldsOf(value: unknown, path: string): Fact[] {
  if (value === null || typeof value !== 'object') return [[path, String(value)]];
  const entries = Object.entries(value);
  if (Array.isArray(value) && value.every((entry) => entry === null || typeof entry !== 'object'))
    return [[path, value.map(String).join(', ')]];
  return entries.flatMap(([key, entry]) => fieldsOf(entry, path ? `${path}.${key}` : key));
}

export function requestBlocks({ path, body }: DesignView['request']): Block[] {
  return [{ paragraph: `The request, to POST ${path}:` }, { facts: fieldsOf(body, '') }];
}

export function assumptionSheet(
  title: string,
  design: Parameters<typeof identityLine>[0],
  stated: readonly Block[],
  request: DesignView['request'],
): Document {
  return {
    title,
    subtitle: identityLine(design),
    blocks: [{ facts: [['Design id', design.id]] }, ...stated, ...requestBlocks(request)],
  };
}

export function designAssumptions(view: DesignView): Document {
  return assumptionSheet(view.title, view.design, [{ facts: assumptions(view) }], view.request);
}
