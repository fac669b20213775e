// Tables with one entry for each type of endpoint. The compiler names each of them when a type is added.
import type { EndpointSpec } from '../../schemas/design/endpoints.ts';

export type EndpointType = EndpointSpec['type'];

export type SpecOf<Type extends EndpointType> = Extract<EndpointSpec, { type: Type }>;

/** Each entry is made from the spec of its own type. */
export type PerEndpoint<Entry> = { [Type in EndpointType]: (spec: SpecOf<Type>) => Entry };

export function entryFor<Entry>(table: PerEndpoint<Entry>, spec: EndpointSpec): Entry {
  return (table[spec.type] as (spec: EndpointSpec) => Entry)(spec);
}
