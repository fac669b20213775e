// The one style sheet of every page, and the policy that lets a page use nothing else.

import { createHash } from 'node:crypto';
import { MARKINGS } from '../document.ts';

export const FONT = "Arial, 'Liberation Sans', Helvetica, sans-serif";

export const STYLE = `
@page { margin: 18mm 16mm; font: 8pt ${FONT}; @bottom-right { content: "Page " counter(page) " of " counter(pages); } }
@page closed { @top-left { content: "${MARKINGS.closed}"; } }
@page coded { @top-left { content: "${MARKINGS.coded}"; } }
@page open { @top-left { content: "${MARKINGS.open}"; } }
.closed { page: closed; } .coded { page: coded; } .open { page: open; }
body { font: 15px/1.5 ${FONT}; color: #1a1a1a; background: #fff; max-width: 760px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; }
h1 { font-size: 1.6em; line-height: 1.25; margin: 0; }
h2 { font-size: 1.15em; margin: 1.8em 0 0.6em; border-bottom: 1px solid #bbb; break-after: avoid; }
a { color: #0072b2; }
.subtitle, .note, figcaption { color: #4a4a4a; font-size: 0.87em; margin: 0.3em 0 0; }
.notice, .warning { border: 1px solid #1a1a1a; border-left-width: 6px; padding: 0.5em 0.8em; break-inside: avoid; }
.warning { border-color: #d55e00; }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 0.25em 1.5em; }
dt { color: #4a4a4a; }
dd { margin: 0; }
figure, .table { margin: 1.4em 0; break-inside: avoid; }
.table { overflow-x: auto; }
.long { break-inside: auto; }
table { border-collapse: collapse; width: 100%; font-size: 0.9em; font-variant-numeric: tabular-nums; border-block: 1.5px solid #1a1a1a; }
caption { text-align: left; font-weight: bold; padding-bottom: 0.3em; }
th, td { padding: 0.2em 0.45em; text-align: right; white-space: nowrap; vertical-align: top; }
thead th { vertical-align: bottom; border-bottom: 1px solid #1a1a1a; }
tbody th { font-weight: normal; }
tr { break-inside: avoid; }
.words { text-align: left; white-space: normal; overflow-wrap: anywhere; min-width: 7em; }
td + .words, th + .words { padding-left: 1.4em; }
.narrow table { width: auto; min-width: 60%; }
svg { display: block; max-width: 100%; height: auto; }
pre { font-size: 0.82em; background: #f3f3f3; padding: 0.8em; white-space: pre-wrap; overflow-wrap: anywhere; break-inside: avoid; }
li { margin: 0.25em 0; }
@media print { body { font-size: 10pt; margin: 0; padding: 0; max-width: none; } .table { overflow: visible; } figure svg { max-width: 150mm; } }
`;

export const STYLE_HASH = `'sha256-${createHash('sha256').update(STYLE).digest('base64')}'`;

/** No script, frame, image, font or request; of styles, only the sheet above. */
export const CONTENT_POLICY = `default-src 'none'; style-src ${STYLE_HASH}; base-uri 'none'; form-action 'none'`;
