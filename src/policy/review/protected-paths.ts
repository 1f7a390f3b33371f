const PROTECTED_AT_TOP = [
  /^\.(?!gitignore$)/,
  /^node_modules(\/|$)/i,
  /^(package(-lock)?\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-(lock|workspace)\.yaml|bun\.lockb?)$/i,
  /^(eleventy\.config|wrangler)\.([cm]?[jt]s|toml|jsonc?)$/i,
  /^(docs\/)?CODEOWNERS$/i,
  // Commands and the hook take `content/` for the wiki if it has settings.
  /^content(\/gatefold\.ya?ml)?$/i,
];

/** Whether a host, a checkout or a build acts on a file, by its path from the top of a repository. */
export function isProtectedPath(path: string): boolean {
  return PROTECTED_AT_TOP.some((pattern) => pattern.test(path)) || /\/\.git(attributes|modules)$/i.test(path);
}
