// Eleventy ships no types.
declare module "@11ty/eleventy" {
  export default class Eleventy {
    constructor(input: string, output: string, options: object);
    readonly config: { keys: { package: string | false } };
    initializeConfig(): Promise<void>;
    disableLogger(): void;
    toJSON(): Promise<unknown>;
  }
}
