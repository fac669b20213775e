// What Word files and workbooks share: a zip archive of XML parts (ECMA-376, Open Packaging Conventions).
import { type Zippable, zipSync } from 'fflate';
import { type Markup, markup } from './markup.ts';

export const SCHEMAS = 'http://schemas.openxmlformats.org';
export const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

/** One date for every entry, so that equal documents are equal byte for byte. */
const ENTRY_DATE = new Date(2000, 0, 1);

export interface Part {
  /** From the folder of the main part, which refers to it by `id`. */
  path: string;
  id: string;
  /** The last word of its relationship's type. */
  role: string;
  /** Bytes are a PNG image. */
  content: Markup | Uint8Array;
}

export interface OfficeFile {
  title: string;
  vocabulary: 'wordprocessingml' | 'spreadsheetml';
  main: { folder: string; path: string; role: string; content: Markup };
  parts: Part[];
}

function relationships(targets: readonly { id: string; type: string; path: string }[]): Markup {
  const entries = targets.map(
    ({ id, type, path }) => markup`<Relationship Id="${id}" Type="${type}" Target="${path}"/>`,
  );
  return markup`<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${entries}</Relationships>`;
}

function contentTypes({ vocabulary, main, parts }: OfficeFile): Markup {
  const overrides = [main, ...parts]
    .filter(({ content }) => !(content instanceof Uint8Array))
    .map(
      ({ path, role }) =>
        markup`<Override PartName="/${main.folder}/${path}" ContentType="application/vnd.openxmlformats-officedocument.${vocabulary}.${role}+xml"/>`,
    );
  return markup`<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/><Default Extension="png" ContentType="image/png"/><Override PartName="/docProps/core.xml" ContentType="application/vnd.openxmlformats-package.core-properties+xml"/>${overrides}</Types>`;
}

export function packed(file: OfficeFile): Uint8Array {
  const { title, main, parts } = file;
  const entries: [string, Part['content']][] = [
    ['[Content_Types].xml', contentTypes(file)],
    [
      '_rels/.rels',
      relationships([
        { id: 'rId1', type: `${RELATIONSHIPS}/officeDocument`, path: `${main.folder}/${main.path}` },
        {
          id: 'rId2',
          type: `${SCHEMAS}/package/2006/relationships/metadata/core-properties`,
          path: 'docProps/core.xml',
        },
      ]),
    ],
    [`${main.folder}/${main.path}`, main.content],
    [
      `${main.folder}/_rels/${main.path}.rels`,
      relationships(parts.map(({ id, role, path }) => ({ id, path, type: `${RELATIONSHIPS}/${role}` }))),
    ],
    ...parts.map(({ path, content }): [string, Part['content']] => [`${main.folder}/${path}`, content]),
    [
      'docProps/core.xml',
      markup`<cp:coreProperties xmlns:cp="${SCHEMAS}/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>${title}</dc:title><dc:creator>trialbounds</dc:creator></cp:coreProperties>`,
    ],
  ];
  const archive: Zippable = {};
  for (const [path, content] of entries) {
    archive[path] =
      content instanceof Uint8Array ? [content, { level: 0 }] : Buffer.from(DECLARATION + content.source);
  }
  return zipSync(archive, { mtime: ENTRY_DATE });
}
