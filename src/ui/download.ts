/** Saves a file to the user's machine. CSV gets a byte-order mark, without which Excel garbles accents. */
export function download(name: string, contents: Blob | string, { forExcel = name.endsWith('.csv') } = {}): void {
  const blob = new Blob(forExcel ? ['\uFEFF', contents] : [contents], {
    type: 'application/octet-stream',
  });
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(blob), download: name });
  link.click();
  // Revoking at once would cancel the download in some browsers.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** "RMSE against rank" -> "rmse-against-rank" */
export const fileStem = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .slice(0, 60)
    .replace(/^-|-$/g, '') || 'latent-lab';
