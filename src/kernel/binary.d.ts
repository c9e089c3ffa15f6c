/** Written by `npm run build:kernel`. */
declare module '*/build/binary.js' {
  export const BASE64: string;
  export const MEMORY_FLAGS_AT: number;
}
