/** As much of a Blob as reading needs, so that a file on disk can stand in for one. */
export interface Bytes {
  size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

export type Chunks = AsyncIterable<Uint8Array>;
