// `/designs/{id}/boundaries` and the other operations, each for every kind of design.
import { OPERATION_NAMES, type OperationName, operationNamed } from '../../src/kinds/operations.ts';
import type { Routes } from '../plugin.ts';
import { type NamedRows, refusalNote } from './describe.ts';
import { addOperationRoute } from './route.ts';

function rowsOn(route: OperationName): NamedRows | undefined {
  return OPERATION_NAMES.map((name) => ({ name, ...operationNamed(name) })).find(
    (operation): operation is NamedRows => 'routeOf' in operation && operation.routeOf === route,
  );
}

export const operationRoutes: Routes = async (app, services) => {
  for (const name of OPERATION_NAMES) {
    const operation = operationNamed(name);
    if ('routeOf' in operation) continue;
    const rows = rowsOn(name);
    const description = [
      operation.text.description,
      ...refusalNote(name, 'A request gets'),
      ...(rows ? refusalNote(rows.name, 'Subject rows get') : []),
    ].join(' ');
    addOperationRoute(app, services, {
      name,
      operation: { ...operation, text: { ...operation.text, description } },
      rows,
    });
  }
};
