// GitHub's branch protection and rate limits, from its documentation and the description of its API.

/**
 * `protection` may have a `classic` rule, `{checks, bindsAdmins}`, and a `ruleset`, `{checks, bypass}`, where `bypass` is
 * the token's. `isAdmin` says that the token's account administers the repository. No commit of a test has passed a check.
 */
export function refusalOfUpdate({ classic, ruleset, isAdmin }) {
  if (ruleset && !["always", "exempt"].includes(ruleset.bypass))
    return `Repository rule violations found\n\nRequired status check "${ruleset.checks[0]}" is expected.`;
  if (classic && (!isAdmin || classic.bindsAdmins)) return `Required status check "${classic.checks[0]}" is expected.`;
}

/** What a token can read of its account, the repository and the protection. */
export function protectionRoutes(host) {
  return {
    "GET /user()": () => ({ id: 99, login: "wiki-editor" }),
    "GET ()": () => ({
      private: !host.isPublic,
      permissions: { admin: Boolean(host.protection.isAdmin), push: host.canPush, pull: true },
    }),
    "GET branches/(.+)": (name) => {
      const { classic, ruleset } = host.protection;
      const level = !classic ? "off" : classic.bindsAdmins ? "everyone" : "non_admins";
      const required_status_checks = { enforcement_level: level, contexts: classic?.checks ?? [] };
      const protection = { enabled: Boolean(classic), required_status_checks };
      return name === "main" ? { name, protected: Boolean(classic ?? ruleset), protection } : [404, "Branch not found"];
    },
    "GET rules/branches/(.+)": () => {
      const checks = host.protection.ruleset?.checks.map((context) => ({ context }));
      const rule = { type: "required_status_checks", parameters: { required_status_checks: checks }, ruleset_id: 5 };
      return checks ? [rule] : [];
    },
    "GET rulesets/(5)": () => ({ name: "Wiki", current_user_can_bypass: host.protection.ruleset.bypass ?? "never" }),
  };
}

export class RateLimits {
  callsAnHour = 5000;
  pointsAMinute = 900;
  writesAMinute = 80;
  writesAnHour = 500;
  /** The calls of this hour. One that is answered with 304 does not count. */
  used = 0;
  #resetsAt = Math.ceil(Date.now() / 1000) + 3600;
  #recent = [];

  get headers() {
    return {
      "x-ratelimit-limit": this.callsAnHour,
      "x-ratelimit-remaining": Math.max(0, this.callsAnHour - this.used),
      "x-ratelimit-reset": this.#resetsAt,
    };
  }

  countCall() {
    this.used++;
  }

  /** The status, message and headers with which a call is refused, if it is. */
  refusalOf(method) {
    if (this.used >= this.callsAnHour) return [403, "API rate limit exceeded for user ID 99."];
    const calls = [...this.#recent, { at: Date.now(), isWrite: method !== "GET" }];
    const minute = calls.filter(({ at }) => at > Date.now() - 60_000);
    const writes = (some) => some.filter(({ isWrite }) => isWrite).length;
    const isOver =
      minute.length + 4 * writes(minute) > this.pointsAMinute ||
      writes(minute) > this.writesAMinute ||
      writes(calls) > this.writesAnHour;
    if (isOver) return [403, "You have exceeded a secondary rate limit.", { "retry-after": 60 }];
    this.#recent = calls;
  }
}
