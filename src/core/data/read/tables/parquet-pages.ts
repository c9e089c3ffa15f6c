import type { ColumnChunk, ColumnMetaData } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage, readDataPage, readDataPageV2 } from 'hyparquet/src/datapage.js';
import { readPlain } from 'hyparquet/src/plain.js';
import { lazy } from '../../../lazy.ts';
import { type Bytes, readBytes } from '../bytes/bytes.ts';
import { crc32 } from '../bytes/crc32.ts';
import type { ColumnSlice, ColumnValues } from './columns.ts';
import { type ColumnDecoder, valuesOf } from './parquet-values.ts';

/* A column chunk, page by page. hyparquet's own reader checks no checksum, and makes an object of each value. */

export interface Page {
  length: number;
  decode(): ColumnSlice;
}

interface StoredPage {
  header: ReturnType<typeof parquetHeader>;
  body: Uint8Array;
}

const readerOf = (bytes: Uint8Array): { view: DataView; offset: number } => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});

export async function readChunk(file: Bytes, { meta_data }: ColumnChunk): Promise<Uint8Array> {
  const { dictionary_page_offset, data_page_offset, total_compressed_size } = meta_data as ColumnMetaData;
  const start = Number(dictionary_page_offset || data_page_offset);
  const end = start + Number(total_compressed_size);
  if (!(start >= 0 && start <= end && end <= file.size)) throw new RangeError('A column lies outside the file');
  return readBytes(file, start, end);
}

function* storedPages(chunk: Uint8Array): Generator<StoredPage> {
  const reader = readerOf(chunk);
  while (reader.offset < chunk.length - 1) {
    const header = parquetHeader(reader);
    const body = chunk.subarray(reader.offset, reader.offset + header.compressed_page_size);
    if (body.length !== header.compressed_page_size) throw new RangeError('A page lies outside its column');
    if (header.crc !== undefined && crc32(body) !== header.crc >>> 0) throw new RangeError('A checksum is wrong');
    reader.offset += body.length;
    yield { header, body };
  }
}

/** Throws if a page does not have the checksum that it states. For columns that hyparquet itself is to read. */
export async function checkPages(file: Bytes, chunks: readonly ColumnChunk[]): Promise<void> {
  for (const chunk of chunks) Array.from(storedPages(await readChunk(file, chunk)));
}

/** The data pages of a column that is not nested. */
export function* dataPages(chunk: Uint8Array, decoder: ColumnDecoder): Generator<Page> {
  let dictionary: (() => ColumnValues) | undefined;
  for (const page of storedPages(chunk)) {
    const { data_page_header, data_page_header_v2, dictionary_page_header } = page.header;
    const data = data_page_header ?? data_page_header_v2;
    if (dictionary_page_header) {
      const { num_values } = dictionary_page_header;
      dictionary = lazy(() =>
        valuesOf(
          readPlain(readerOf(unpacked(page, decoder)), decoder.type, num_values, decoder.element.type_length),
          decoder,
        ),
      );
    } else if (data && data.num_values > 0) {
      const shared = data.encoding.endsWith('_DICTIONARY') ? dictionary : undefined;
      if (!shared && data.encoding.endsWith('_DICTIONARY')) throw new RangeError('A dictionary is missing');
      yield { length: data.num_values, decode: lazy(() => decodePage(page, data.num_values, decoder, shared?.())) };
    }
  }
}

/** The LZ4 decoder fails on an empty page, as in the dictionary of a column with no values. */
const unpacked = ({ header, body }: StoredPage, { codec, compressors }: ColumnDecoder): Uint8Array =>
  header.uncompressed_page_size === 0
    ? new Uint8Array(0)
    : decompressPage(body, header.uncompressed_page_size, codec, compressors);

function decodePage(page: StoredPage, length: number, decoder: ColumnDecoder, dictionary?: ColumnValues): ColumnSlice {
  const { header, body } = page;
  const { definitionLevels, dataPage } = header.data_page_header
    ? readDataPage(unpacked(page, decoder), header.data_page_header, decoder)
    : readDataPageV2(body, header, decoder);
  const values = dictionary ?? valuesOf(dataPage, decoder);
  const isFull = dataPage.length === length;
  const places = new Int32Array(length);
  for (let row = 0, next = 0; row < length; row++) {
    if (!isFull && !definitionLevels?.[row]) places[row] = -1;
    else {
      const place: number = dictionary ? dataPage[next++] : next++;
      if (!(place >= 0 && place < values.length)) throw new RangeError('A value is missing');
      places[row] = place;
    }
  }
  return { values, places };
}
