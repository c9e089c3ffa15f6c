/** Eight tables of 256, so that the loop takes eight bytes a step ("slicing by 8"). */
const TABLES = new Int32Array(8 * 256);
for (let at = 0; at < TABLES.length; at++) {
  let crc = at < 256 ? at : TABLES[at - 256];
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  TABLES[at] = crc;
}

/** The checksum of zip, gzip and Parquet. `before` is that of the bytes that came before these. */
export function crc32(bytes: Uint8Array, before = 0): number {
  let crc = ~before;
  let at = 0;
  for (; at + 8 <= bytes.length; at += 8) {
    crc =
      TABLES[1792 + ((crc ^ bytes[at]) & 255)] ^
      TABLES[1536 + (((crc >>> 8) ^ bytes[at + 1]) & 255)] ^
      TABLES[1280 + (((crc >>> 16) ^ bytes[at + 2]) & 255)] ^
      TABLES[1024 + ((crc >>> 24) ^ bytes[at + 3])] ^
      TABLES[768 + bytes[at + 4]] ^
      TABLES[512 + bytes[at + 5]] ^
      TABLES[256 + bytes[at + 6]] ^
      TABLES[bytes[at + 7]];
  }
  for (; at < bytes.length; at++) crc = TABLES[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
