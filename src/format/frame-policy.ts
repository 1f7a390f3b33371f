/** The directive of a content security policy that lets pages frame these hosts, and no other. */
export function framePolicy(hosts: readonly string[]): string {
  return `frame-src ${hosts.map((host) => `https://${host}`).join(" ")}`;
}
