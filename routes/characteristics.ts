import { IdPath, problems } from '../schemas/common.ts';
import { Characteristics, CharacteristicsRequest } from '../schemas/design/characteristics.ts';
import { Probabilities, ProbabilitiesRequest } from '../schemas/design/probabilities.ts';
import { type Routes, sendJson } from './plugin.ts';

export const characteristicRoutes: Routes = async (app, { designs, pool }) => {
  app.post(
    '/designs/:id/operating-characteristics',
    {
      schema: {
        operationId: 'getOperatingCharacteristics',
        tags: ['Designs'],
        summary: 'Power, stopping and expected size over true effects',
        description: 'For the planned looks, with both bounds obeyed.',
        params: IdPath,
        body: CharacteristicsRequest,
        response: { 200: Characteristics, ...problems },
      },
    },
    async (request, reply) => {
      const { json } = await designs.get(request.params.id);
      return sendJson(reply, await pool.run('characteristics', { design: json, request: request.body }));
    },
  );

  app.post(
    '/probabilities',
    {
      schema: {
        operationId: 'getProbabilities',
        tags: ['Designs'],
        summary: 'Crossing probabilities of any bounds',
        description: 'Nothing is stored.',
        body: ProbabilitiesRequest,
        response: { 200: Probabilities, ...problems },
      },
    },
    async (request, reply) => sendJson(reply, await pool.run('probabilities', request.body)),
  );
};
