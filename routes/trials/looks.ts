// Entering a look, and amending the latest.
import { problems } from '../../schemas/common.ts';
import { input } from '../../schemas/fields.ts';
import { type EnteredLook, LookPath } from '../../schemas/trials/trial.ts';
import { kindNameIn } from '../../src/kinds/dispatch.ts';
import { enterLook } from '../../src/service/trials/entering.ts';
import { openTrial, tidiedText } from '../../src/service/trials/trial.ts';
import { anyOf, requestOf, variantTable, withoutExamples } from '../operations/describe.ts';
import { allButBody } from '../operations/route.ts';
import { bodyReader } from '../operations/variants.ts';
import type { Routes } from '../plugin.ts';
import { amendmentVariants, lookVariants } from './schemas.ts';

const ROUTES = [
  {
    method: 'PUT',
    url: '/trials/:id/looks/:n',
    variants: lookVariants,
    operationId: 'enterLook',
    summary: 'Enter a look, and get its bounds',
    description:
      '201 once the bounds are on disk, and 200 for the same figures again. 409 for other figures, a gap in the numbers, or a trial that has ended.',
  },
  {
    method: 'POST',
    url: '/trials/:id/looks/:n/amendments',
    variants: amendmentVariants,
    operationId: 'amendLook',
    summary: 'Correct the latest look',
    description:
      'Issues its bounds again, and keeps the earlier entry in the history. 201 the first time and 200 after that.',
  },
] as const;

export const lookRoutes: Routes = async (app, services) => {
  for (const { method, url, variants, description, ...text } of ROUTES) {
    const readBody = bodyReader(variants);
    const answer = anyOf(variants.map((variant) => variant.answer));
    app.route<{ Params: { id: string; n: number } }>({
      method,
      url,
      config: { needs: ['store'] },
      validatorCompiler: allButBody,
      schema: {
        ...text,
        tags: ['Trials'],
        description: `${description}\n\n${variantTable(variants)}`,
        ...{
          'x-kind-requests': variants.map(({ kinds, request }) => ({
            kinds,
            request: withoutExamples(request),
          })),
        },
        params: LookPath,
        querystring: input('No parameters.', {}),
        body: requestOf(variants),
        response: { 200: answer, 201: answer, ...problems },
      },
      async handler({ params, body, caller }, reply) {
        const trial = await openTrial(services, params.id);
        const { reason, ...entered } = readBody(body, kindNameIn(trial.design.json)) as EnteredLook & {
          reason?: string;
        };
        const entry = {
          number: params.n,
          entered,
          reason: reason && tidiedText(reason, 'reason'),
          by: caller.name,
        };
        const { look, created } = await enterLook(services, trial, entry);
        return reply.code(created ? 201 : 200).send(look);
      },
    });
  }
};
