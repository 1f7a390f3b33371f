/** The other tools whose sites Gatefold reads, as `written_for` names them. */
export const GENERATOR_NAMES = [
  "mkdocs",
  "docusaurus",
  "vitepress",
  "gitbook",
  "jekyll",
  "mdbook",
  "hugo",
  "azure-devops",
] as const;

export type GeneratorName = (typeof GENERATOR_NAMES)[number];
