// A drawing as PNG. The rasteriser and the font come with the package, so every machine gives the same pixels.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import type { Markup } from './markup.ts';

/** Pixels for each one of the drawing: about 240 to the inch across a printed page. */
const ZOOM = 2;

/** As narrow as Arial, for which the drawings are laid out, and with Greek letters and subscripts. */
const FACES = ['DejaVuSansCondensed', 'DejaVuSansCondensed-Bold'];

const packaged = (path: string): Promise<Buffer> => readFile(createRequire(import.meta.url).resolve(path));

await initWasm(await packaged('@resvg/resvg-wasm/index_bg.wasm'));
const fontBuffers = await Promise.all(FACES.map((face) => packaged(`dejavu-fonts-ttf/ttf/${face}.ttf`)));

export interface Picture {
  bytes: Uint8Array;
  width: number;
  height: number;
}

export function toPng(svg: Markup): Picture {
  const drawing = new Resvg(svg.source, { fitTo: { mode: 'zoom', value: ZOOM }, font: { fontBuffers } });
  // WebAssembly memory is not collected as garbage.
  try {
    const image = drawing.render();
    const picture = { bytes: image.asPng(), width: image.width, height: image.height };
    image.free();
    return picture;
  } finally {
    drawing.free();
  }
}
