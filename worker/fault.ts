/** Logs a fault, and returns all that the visitor is told of it. */
export function reportFault(error: unknown): string {
  console.error(`refused a request after a fault: ${error instanceof Error ? error.message : error}`);
  return "The wiki cannot answer just now. Its log says why.\n";
}
