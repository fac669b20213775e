// Naming stored designs, and finding them again.
import { IdPath, problems } from '../../schemas/common.ts';
import { input } from '../../schemas/fields.ts';
import { DesignListing, Labels, LabelsRequest, ListingQuery } from '../../schemas/finding/labels.ts';
import { label, labelsFrom } from '../../src/service/finding/labels.ts';
import { listDesigns } from '../../src/service/finding/listing.ts';
import type { Routes } from '../plugin.ts';

export const labelRoutes: Routes = async (app, { designs, store }) => {
  app.get(
    '/designs',
    {
      schema: {
        operationId: 'listDesigns',
        tags: ['Designs'],
        summary: 'List or search the stored designs',
        description: 'Designs of every kind, newest first, in pages.',
        querystring: ListingQuery,
        response: { 200: DesignListing, ...problems },
      },
    },
    (request) => listDesigns(store.labels, request.query),
  );

  app.put(
    '/designs/:id/labels',
    {
      schema: {
        operationId: 'setLabels',
        tags: ['Designs'],
        summary: 'Name a stored design',
        description: 'Replaces its name, notes and tags. The design and its id do not change.',
        params: IdPath,
        querystring: input('No parameters.', {}),
        body: LabelsRequest,
        response: { 200: Labels, ...problems },
      },
      config: { needs: ['store'] },
    },
    async (request) => label(store, (await designs.get(request.params.id)).id, request.body),
  );

  app.get(
    '/designs/:id/labels',
    {
      schema: {
        operationId: 'getLabels',
        tags: ['Designs'],
        summary: 'Read the labels of a stored design',
        description: 'Its name, notes and tags.',
        params: IdPath,
        response: { 200: Labels, ...problems },
      },
    },
    async (request) => labelsFrom(await store.labels.get((await designs.get(request.params.id)).id)),
  );
};
