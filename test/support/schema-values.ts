// Seeded values that a JSON schema allows: fresh ones, and small changes to one that is known to work.
import fc from 'fast-check';

const NAMES = ['A', 'H1', '__proto__', 'constructor', '<b>&"\'', '=1+1', 'é 試験', ' ', 'x'.repeat(60)];
const USUAL = [0, 0.001, 0.025, 0.1, 0.25, 0.5, 0.7, 0.9, 1, 1.5, 2, 3, 10, 50, 200, -0.5, -1, -4];

/** `extremes` is how often a number or a length is taken from the far ends of its range. */
export function schemaValues(seed: number, extremes: number) {
  let batch = 0;
  let draws: number[] = [];
  const random = () => {
    if (draws.length === 0)
      draws = fc.sample(fc.noBias(fc.nat(2 ** 30 - 1)), { seed: seed * 1e4 + batch++, numRuns: 2000 });
    return draws.pop() / 2 ** 30;
  };
  const pick = (options) => options[Math.floor(random() * options.length)];

  function number(schema, near?: number) {
    const { minimum, maximum, exclusiveMinimum: above, exclusiveMaximum: below } = schema;
    const lowest = minimum ?? (above === undefined ? -1e300 : above + pick([1e-300, 1e-15, 1e-9]));
    const highest = maximum ?? (below === undefined ? 1e300 : below - pick([1e-15, 1e-9]));
    const ends = [
      lowest,
      highest,
      lowest + random() * (highest - lowest),
      pick([1, -1]) * 10 ** (24 * random() - 12),
    ];
    const close =
      near === undefined
        ? USUAL
        : [pick(USUAL), -near, near + 1, near * 2 ** (4 * random() - 2), near * (1 + 1e-9)];
    for (let attempt = 0; attempt < 30; attempt++) {
      const drawn = pick(random() < extremes ? ends : close);
      const value = schema.type === 'integer' ? Math.round(drawn) : drawn;
      const small = schema.type !== 'integer' || extremes > 0.1 || value <= Math.max(10, near ?? 0);
      if (value >= lowest && value <= highest && value !== above && value !== below && small) return value;
    }
    return schema.type === 'integer' ? Math.ceil(lowest) : (lowest + highest) / 2;
  }

  function fresh(schema, near?: unknown) {
    if (schema.anyOf) return fresh(pick(schema.anyOf));
    if (schema.enum) return pick(schema.enum);
    if (schema.type === 'object') {
      const fields = Object.entries(schema.properties ?? {});
      const chosen = fields.filter(([key]) => schema.required?.includes(key) || random() < 0.2);
      return Object.fromEntries(chosen.map(([key, field]) => [key, fresh(field)]));
    }
    if (schema.type === 'array') {
      const { minItems = 0, maxItems = 4 } = schema;
      const length =
        random() < extremes / 4 ? maxItems : Math.min(maxItems, minItems + Math.floor(4 * random()));
      const items = Array.from({ length: Math.min(length, 200) }, () => fresh(schema.items));
      return typeof items[0] === 'number' ? items.sort((a, b) => a - b) : items;
    }
    if (schema.type === 'string') return pick(NAMES).slice(0, schema.maxLength);
    if (schema.type === 'boolean') return random() < 0.5;
    return schema.type === 'null' ? null : number(schema, typeof near === 'number' ? near : undefined);
  }

  function describes(schema, value) {
    if (schema.anyOf) return schema.anyOf.some((variant) => describes(variant, value));
    if (schema.enum) return schema.enum.includes(value);
    if (value === null || Array.isArray(value)) return schema.type === (value ? 'array' : 'null');
    if (typeof value !== 'object') return schema.type?.replace('integer', 'number') === typeof value;
    const fits = ([key, item]) => schema.properties?.[key] && describes(schema.properties[key], item);
    return schema.type === 'object' && Object.entries(value).every(fits);
  }

  /** The value with one part, at any depth, replaced, added or removed. */
  function changed(schema, value) {
    if (schema.anyOf) {
      const variant = schema.anyOf.find((option) => describes(option, value));
      return variant && random() < 0.7 ? changed(variant, value) : fresh(schema);
    }
    if (schema.type === 'array' && value?.length > 0 && random() < 0.9) {
      const at = Math.floor(random() * value.length);
      const item = changed(schema.items, value[at]);
      return pick([value.with(at, item), value.with(at, item), [...value, item], value.slice(0, -1)]);
    }
    if (schema.type !== 'object' || !value || !schema.properties) return fresh(schema, value);
    if (schema.additionalProperties) {
      const name = pick(Object.keys(value));
      return { ...value, [name]: changed(schema.additionalProperties, value[name]) };
    }
    const key = pick([...Object.keys(schema.properties), ...Object.keys(value)]);
    const dropped = !schema.required?.includes(key) && key in value && random() < 0.15;
    const { [key]: old, ...rest } = value;
    const field = schema.properties[key];
    // Some fields exclude each other, so a new one may take the place of another.
    const rival = pick(Object.keys(rest));
    if (old === undefined && !schema.required?.includes(rival) && random() < 0.3) delete rest[rival];
    return dropped ? rest : { ...rest, [key]: old === undefined ? fresh(field) : changed(field, old) };
  }

  return { random, pick, fresh, changed };
}
