/** For a computer whose memory is unknown. */
const USUAL_BYTES = 4e9;
/** Chromium ends a tab that takes 8 GB. */
const MAX_BYTES = 6e9;

interface Device {
  deviceMemory?: number;
  userAgent?: string;
  maxTouchPoints?: number;
}

/** Only Chromium tells the device's memory, in GiB. Elsewhere a phone or tablet is taken to be a small one. */
function gibibytesOf({ deviceMemory, userAgent = '', maxTouchPoints = 0 }: Device): number | undefined {
  if (deviceMemory) return deviceMemory;
  // An iPad calls itself a Mac, and differs only in its touch screen.
  if (/iPad|Tablet/.test(userAgent) || (/Macintosh/.test(userAgent) && maxTouchPoints > 1)) return 3;
  return /Mobi|Android/.test(userAgent) ? 2 : undefined;
}

let inherited: number | undefined;

/** A worker cannot see a touch screen, so it takes the budget of the page that started it. */
export function inheritMemoryBudget(bytes: number): void {
  inherited = bytes;
}

/** What jobs may use here. A tab gets about half of the device's memory. */
export function memoryBudget(): number {
  const device = gibibytesOf(globalThis.navigator ?? {});
  return inherited ?? (device ? Math.min(MAX_BYTES, (device * 2 ** 30) / 2) : USUAL_BYTES);
}
