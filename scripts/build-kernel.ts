// Compiles src/kernel/assembly to WebAssembly, and embeds it in a module so that it loads alike everywhere.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const SOURCES = 'src/kernel/assembly';
const OUTPUT = 'src/kernel/build/binary.js';
const OPTIONS = [
  ...['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd,threads'],
  ...['--importMemory', '--noExportMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
  // This warns of vectors passed to JavaScript, but fires for those passed between the kernel's own files.
  ...['--disableWarning', '112'],
];

async function compile(): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc');
  let binary: Uint8Array = new Uint8Array();
  const { error } = await main([`${SOURCES}/index.ts`, '--outFile', 'kernel.wasm', ...OPTIONS], {
    stderr: process.stderr,
    writeFile(_name, contents) {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error) throw error;
  return binary;
}

/** Where the flags of the imported memory stand. Shared and unshared builds differ in that one byte. */
function findMemoryFlags(binary: Buffer): number {
  const entry = Buffer.from('\x03env\x06memory\x02');
  const at = binary.indexOf(entry);
  if (at < 0) throw new Error('The compiled kernel does not import its memory.');
  return at + entry.length;
}

const inputs = [...readdirSync(SOURCES).map((name) => `${SOURCES}/${name}`), 'scripts/build-kernel.ts'];
const hash = createHash('sha256');
for (const path of [...inputs, 'node_modules/assemblyscript/package.json']) hash.update(readFileSync(path));
const stamp = `// Built by scripts/build-kernel.ts from sources ${hash.digest('hex')}\n`;

if (!existsSync(OUTPUT) || !readFileSync(OUTPUT, 'utf8').startsWith(stamp)) {
  const binary = Buffer.from(await compile());
  mkdirSync('src/kernel/build', { recursive: true });
  writeFileSync(
    OUTPUT,
    `${stamp}export const MEMORY_FLAGS_AT = ${findMemoryFlags(binary)};\nexport const BASE64 = '${binary.toString('base64')}';\n`,
  );
}
