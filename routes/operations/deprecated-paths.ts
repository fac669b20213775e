// The released paths that name a kind, such as `/designs/{id}/multi-arm/boundaries`. A new kind gets none.
import { delayedResponse } from '../../src/kinds/delayed-response.ts';
import { multiArm } from '../../src/kinds/multi-arm.ts';
import { type JsonOperation, OPERATIONS } from '../../src/kinds/operations.ts';
import type { Routes } from '../plugin.ts';
import { addOperationRoute } from './route.ts';

const NAMES = ['characteristics', 'boundaries', 'analyses'] as const;

const RELEASED = [
  {
    kind: delayedResponse,
    refusal: (other: string): string =>
      `The kind of this design is ${other}, which plans no pipeline. Use its own routes, or create a design with POST /designs/delayed-response.`,
    characteristics: {
      operationId: 'getDelayedCharacteristics',
      summary: 'Power, reversals and the number recruited over true effects',
    },
    boundaries: {
      operationId: 'getDelayedBoundaries',
      summary: 'Recruitment and decision bounds at the information observed',
    },
    analyses: {
      operationId: 'analyseDelayed',
      summary: 'Whether to stop recruiting, the decision, and inference',
    },
  },
  {
    kind: multiArm,
    refusal: (other: string): string =>
      `The kind of this design is ${other}, and these routes are for one made by POST /designs/multi-arm. Leave multi-arm out of the path.`,
    characteristics: {
      operationId: 'getMultiArmCharacteristics',
      summary: 'Power and expected size of a multi-arm design',
    },
    boundaries: {
      operationId: 'getMultiArmBoundaries',
      summary: 'Multi-arm bounds at the information observed',
    },
    analyses: { operationId: 'analyseMultiArm', summary: 'Decide which arms stop and which go on' },
  },
];

export const deprecatedRoutes: Routes = async (app, services) => {
  for (const { kind, refusal, ...texts } of RELEASED) {
    for (const name of NAMES) {
      const { path, form, blinded, cached }: JsonOperation = OPERATIONS[name];
      const description = `Use POST /designs/{id}/${path}, which takes the same request for a ${kind.name} design and gives the same answer.`;
      const text = { ...texts[name], tags: kind.text.tags, description };
      addOperationRoute(app, services, {
        name,
        operation: { path: `${kind.name}/${path}`, form, blinded, cached, text },
        only: { kind, refusal },
      });
    }
  }
};
