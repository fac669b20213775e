// Warnings about how a design was asked for. Other requests share the stored design, so they are not stored in it.
import { rescaledLookWarnings, statedLooks } from '../src/design/stated-looks.ts';

/** `found` itself if there is nothing to add. `request` has been read by the schema of its kind. */
export function withRequestWarnings<Found extends { json: string }>(found: Found, request: object): Found {
  const stated = statedLooks(request);
  if (!stated) return found;
  const design = JSON.parse(found.json);
  const comparable = design.spec?.endpoint && design.looks?.length === stated.length;
  const added = comparable ? rescaledLookWarnings(stated, design) : [];
  if (added.length === 0) return found;
  return { ...found, json: JSON.stringify({ ...design, warnings: [...design.warnings, ...added] }) };
}
