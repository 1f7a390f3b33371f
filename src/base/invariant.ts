/** For a value that only a fault in Gatefold could leave out. A default in its place could be another page's rule. */
export function required<Value>(value: Value | null | undefined, what: string): Value {
  if (value === undefined || value === null) throw new Error(`${what} is missing`);
  return value;
}
