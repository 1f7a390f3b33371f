// The package's own types would bring Node's into the browser's.
declare module "papaparse/papaparse.min.js" {
  export function parse(text: string, options: { delimiter: string }): { data: string[][] };
}
