import type { DecodedArray, SchemaElement } from 'hyparquet';
import { convert } from 'hyparquet/src/convert.js';
import { cellOf } from '../cells/cells.ts';
import type { ParquetType } from '../report.ts';
import type { ColumnValues } from './columns.ts';

export type ColumnDecoder = Parameters<typeof convert>[1];

const MILLISECONDS_PER_DAY = 86_400_000;
const UNITS_PER_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

function timeUnitOf({ logical_type, converted_type }: SchemaElement): keyof typeof UNITS_PER_MILLISECOND | null {
  if (logical_type?.type === 'TIMESTAMP') return logical_type.unit;
  return converted_type === 'TIMESTAMP_MILLIS' ? 'MILLIS' : converted_type === 'TIMESTAMP_MICROS' ? 'MICROS' : null;
}

export function parquetTypeOf(element: SchemaElement): ParquetType {
  const { type, logical_type, converted_type, repetition_type } = element;
  const annotation = logical_type?.type ?? converted_type;
  const unit = timeUnitOf(element);
  if (!type || repetition_type === 'REPEATED') return 'other';
  if (unit) return unit === 'NANOS' ? 'nanoseconds' : 'timestamp';
  if (annotation === 'DECIMAL') return 'decimal';
  if (annotation === 'DATE') return 'date';
  if (annotation && !/^(STRING|UTF8|ENUM|INTEGER|U?INT_\d+)$/.test(annotation)) return 'other';
  const plain = {
    BOOLEAN: 'boolean',
    INT32: 'integer',
    INT64: 'integer',
    INT96: 'timestamp',
    FLOAT: 'float',
    DOUBLE: 'float',
    BYTE_ARRAY: 'text',
    FIXED_LEN_BYTE_ARRAY: 'other',
  } as const;
  return plain[type];
}

export const plainValues = (values: ArrayLike<unknown>): ColumnValues => ({
  length: values.length,
  cell: (at) => cellOf(values[at]),
});

/** A page's values, from their physical type. Numbers and times stay in typed arrays. */
export function valuesOf(physical: DecodedArray, decoder: ColumnDecoder): ColumnValues {
  const { element } = decoder;
  const type = parquetTypeOf(element);
  if (type === 'decimal') return decimalValues(physical, element);
  if (type === 'date')
    return timeValues(Float64Array.from(physical as Int32Array, (day) => day * MILLISECONDS_PER_DAY));
  const unit = timeUnitOf(element);
  if (unit && physical instanceof BigInt64Array) return timeValues(quotients(physical, UNITS_PER_MILLISECOND[unit]));
  const values = convert(physical, decoder);
  if (type === 'timestamp') return timeValues(Float64Array.from(values as Date[], Number));
  if (values instanceof BigInt64Array) return { ...plainValues(values), numbers: quotients(values, 1) };
  if (values instanceof BigUint64Array) return { ...plainValues(values), numbers: Float64Array.from(values, Number) };
  return { ...plainValues(values), ...((type === 'integer' || type === 'float') && { numbers: values }) };
}

const timeValues = (milliseconds: Float64Array): ColumnValues => ({
  length: milliseconds.length,
  cell: (at) => cellOf(new Date(milliseconds[at])),
  milliseconds,
});

/** floor(value / divisor), worked on the two halves of each value, as a BigInt for each would be slow. */
function quotients(values: BigInt64Array, divisor: number): Float64Array {
  const halves = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
  const [whole, rest] = [Math.floor(2 ** 32 / divisor), 2 ** 32 % divisor];
  const result = new Float64Array(values.length);
  for (let at = 0; at < result.length; at++) {
    const high = halves[2 * at + 1];
    result[at] = high * whole + Math.floor((high * rest + (halves[2 * at] >>> 0)) / divisor);
  }
  return result;
}

/** With every digit: an id may have 38, and a double holds 15. */
function decimalValues(physical: DecodedArray, { scale: stated, logical_type }: SchemaElement): ColumnValues {
  const scale = logical_type?.type === 'DECIMAL' ? logical_type.scale : (stated ?? 0);
  const cells = Array.from(physical as ArrayLike<number | bigint | Uint8Array>, (value) => {
    const text = String(value instanceof Uint8Array ? signedBigEndian(value) : value);
    if (scale === 0) return text;
    const digits = text.replace('-', '').padStart(scale + 1, '0');
    const fraction = `.${digits.slice(-scale)}`.replace(/\.?0*$/, '');
    return `${text[0] === '-' ? '-' : ''}${digits.slice(0, -scale)}${fraction}`;
  });
  return { ...plainValues(cells), numbers: cells.map(Number) };
}

const signedBigEndian = (bytes: Uint8Array): bigint =>
  BigInt.asIntN(
    bytes.length * 8,
    bytes.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n),
  );
