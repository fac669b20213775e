// Writes SAS transport files, versions 5 and 8, for benchmarks and tests.

export interface Variable {
  name: string;
  label?: string;
  format?: string;
  /** Numbers, with a dot or .A for a missing one, unless the variable is text. */
  values: (string | number)[];
  text?: boolean;
  /** The bytes of a number, if not 8. */
  length?: number;
}

const padded = (bytes: Buffer): Buffer =>
  Buffer.concat([bytes, Buffer.alloc(79 - ((bytes.length + 79) % 80), ' ')]);

const record = (text: string): Buffer => Buffer.from(text.padEnd(80));

const header = (name: string, figures = '0'.repeat(30)): Buffer =>
  record(`HEADER RECORD*******${name.padEnd(8)}HEADER RECORD!!!!!!!${figures}`);

function ibmNumber(value: string | number): Buffer {
  const bytes = Buffer.alloc(8);
  if (typeof value === 'string') bytes.write(value.slice(-1));
  else if (value !== 0) {
    let [fraction, power] = [Math.abs(value), 64];
    for (; fraction >= 1; power++) fraction /= 16;
    for (; fraction < 1 / 16; power--) fraction *= 16;
    bytes.writeBigUInt64BE(BigInt(fraction * 2 ** 56));
    bytes[0] = power + (value < 0 ? 128 : 0);
  }
  return bytes;
}

function longLabels(variables: readonly Variable[]): Buffer[] {
  const v9 = variables.some(({ format = '' }) => format.length > 8);
  const entries = variables.flatMap(({ name, label = '', format = '' }, i) => {
    const texts = v9 ? [name, label, format, ''] : [name, label];
    const figures = Buffer.from(Uint16Array.of(i + 1, ...texts.map((text) => text.length)).buffer).swap16();
    return label.length > 40 || format.length > 8
      ? [Buffer.concat([figures, Buffer.from(texts.join(''))])]
      : [];
  });
  return entries.length > 0
    ? [header(v9 ? 'LABELV9' : 'LABELV8', String(entries.length)), padded(Buffer.concat(entries))]
    : [];
}

function member(
  name: string,
  variables: readonly Variable[],
  v8: boolean,
  encoding: BufferEncoding,
): Buffer[] {
  const widths = variables.map(({ values, text, length = 8 }) =>
    text
      ? values.reduce<number>((most, value) => Math.max(most, Buffer.byteLength(String(value), encoding)), 1)
      : length,
  );
  const offsets = widths.map((_, i) => widths.slice(0, i).reduce((a, b) => a + b, 0));
  const [count, width] = [variables[0].values.length, widths.reduce((a, b) => a + b)];
  const data = Buffer.alloc(count * width, ' ');
  const entries = variables.map(({ name: own, label = '', format = '', values, text }, i) => {
    values.forEach((value, row) => {
      if (text) data.write(String(value), row * width + offsets[i], encoding);
      else ibmNumber(value).copy(data, row * width + offsets[i], 0, widths[i]);
    });
    const entry = Buffer.alloc(140);
    Buffer.from(Uint16Array.of(text ? 2 : 1, 0, widths[i], i + 1).buffer)
      .swap16()
      .copy(entry);
    entry.write(own.slice(0, 8).padEnd(8) + label.slice(0, 40).padEnd(40) + format.slice(0, 8).padEnd(8), 8);
    entry.writeUInt32BE(offsets[i], 84);
    if (v8) entry.write(own.padEnd(32), 88);
    return entry;
  });
  return [
    header(v8 ? 'MEMBV8' : 'MEMBER', '000000000000000001600000000140'),
    header(v8 ? 'DSCPTV8' : 'DSCRPTR'),
    record(`SAS     ${name.padEnd(v8 ? 32 : 8)}SASDATA 9.4     Linux`),
    record('01JAN24:00:00:00'),
    header(v8 ? 'NAMSTV8' : 'NAMESTR', String(variables.length).padStart(10, '0').padEnd(30, '0')),
    padded(Buffer.concat(entries)),
    ...(v8 ? longLabels(variables) : []),
    v8 ? header('OBSV8', String(count).padStart(15)) : header('OBS'),
    padded(data),
  ];
}

export function transportFile(
  members: Record<string, Variable[]>,
  version = 5,
  encoding: BufferEncoding = 'utf8',
): Buffer {
  return Buffer.concat([
    header(version === 8 ? 'LIBV8' : 'LIBRARY'),
    record('SAS     SAS     SASLIB  9.4     Linux'),
    record('01JAN24:00:00:00'),
    ...Object.entries(members).flatMap(([name, variables]) =>
      member(name, variables, version === 8, encoding),
    ),
  ]);
}
