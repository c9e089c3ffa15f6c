import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { csvLine, shortFloat, unguardCell } from './csv.ts';

describe('CSV cells', () => {
  it('never start a formula, and leave negative numbers alone', () => {
    expect(csvLine(['=1+1', '+x', '-2+3', '@a', -2.5, '-7', 'a,"b"'])).toBe(`'=1+1,'+x,'-2+3,'@a,-2.5,-7,"a,""b"""\n`);
  });

  it('read back as they were written', () => {
    const text = fc.string({ unit: fc.constantFrom(...`'=+-@\t\r\n",; a1é`) });
    fc.assert(
      fc.property(fc.array(text, { minLength: 2, maxLength: 4 }), (cells) => {
        const [row] = Papa.parse<string[]>(csvLine(cells), { delimiter: ',', newline: '\n' }).data;
        expect(row.map(unguardCell)).toEqual(cells);
        expect(row.filter((cell) => /^[=+@\t\r]|^-(?!\d+$)/.test(cell))).toEqual([]);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('write a float32 as briefly as reads back the same', () => {
    expect(shortFloat(Math.fround(4.1))).toBe(4.1);
    fc.assert(
      fc.property(
        fc.float({ noNaN: true, noDefaultInfinity: true }),
        (value) => Math.fround(shortFloat(value)) === value,
      ),
      { seed: 1 },
    );
  });
});
