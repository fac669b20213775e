// Trials for tests, through the routes.
import { randomUUID } from 'node:crypto';

export const SURVIVAL = { looks: 3, maxEvents: 400, endpoint: { type: 'survival', hazardRatio: 0.7 } };

/** A trial of a name of its own. `design` is an id or a request to POST /designs. */
export async function newTrial({ ok, http }, design: unknown = SURVIVAL, name: string = randomUUID()) {
  const { id } = await ok('/trials', { name, design });
  const path = `/trials/${id}`;
  return {
    id,
    path,
    enter: (n: number, look: object) => http.put(`${path}/looks/${n}`).send(look),
    amend: (n: number, look: object) => http.post(`${path}/looks/${n}/amendments`).send(look),
    analyse: (body: object, query = '') => http.post(`${path}/analyses${query}`).send(body),
    read: async (part = '') => (await http.get(path + part).expect(200)).body,
  };
}
