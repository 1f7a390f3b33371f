/** The part of Eleventy's configuration API that Gatefold uses. */
export interface EleventyConfig {
  readonly ignores: Set<string>;
  readonly directories: { readonly input: string; readonly data: string; readonly includes: string };
  addGlobalData(name: string, data: () => unknown): void;
  addTemplate(path: string, template: object): void;
  addWatchTarget(path: string): void;
  getFilters(): Record<string, (...values: unknown[]) => unknown>;
  on(event: string, listener: () => unknown): void;
  setTemplateFormats(formats: string[]): void;
  setUseGitIgnore(use: boolean): void;
}
