export const MEBIBYTE = 1024 * 1024;

/** A size for a message, such as "1.5 MiB". It is rounded up, so that a size over a limit never reads as the limit. */
export function mebibytes(bytes: number): string {
  return `${Math.ceil((bytes / MEBIBYTE) * 10) / 10} MiB`;
}
