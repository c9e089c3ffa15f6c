const GROUPED = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/;

/** Reads "0.93", "0,93", "1,250", "−2" and "12%". NaN if it is no number. */
export function readNumber(typed: string): number {
  const text = typed.replace(/[\s%]/g, '').replace('−', '-');
  const plain = GROUPED.test(text) ? text.replaceAll(',', '') : text.replace(',', '.');
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
}

/** All that a typed number may mean: "2,200" is 2200 or 2.2, depending on the country, and "30%" is 30 or 0.3. */
export function readingsOf(typed: string): number[] {
  const swapped = typed.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
  const values = [...new Set([readNumber(typed), readNumber(swapped)])].filter((value) => !Number.isNaN(value));
  return typed.includes('%') ? [...values, ...values.map((value) => value / 100)] : values;
}
