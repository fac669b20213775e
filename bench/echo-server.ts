// The least that Fastify can do with a JSON body: the yardstick for cached designs.
import Fastify from 'fastify';

await Fastify()
  .post('/designs', async (request) => request.body)
  .listen({ host: '127.0.0.1', port: Number(process.env.PORT) });
