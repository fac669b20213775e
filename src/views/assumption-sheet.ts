// What a workbook records of the design behind its figures: the id, the assumptions, and the request.
import { pathFacts } from './adaptive/parts.ts';
import { assumptions, identityLine } from './design-parts.ts';
import type { DesignView } from './designs/view.ts';
import type { Block, Document } from './document.ts';

export function requestBlocks({ path, body }: DesignView['request']): Block[] {
  return [{ paragraph: `The request, to POST ${path}:` }, { facts: pathFacts(body, '', String) }];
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
