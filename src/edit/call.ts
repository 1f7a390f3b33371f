import type { Manifest } from "../build/manifest.js";
import { pageUrl } from "../markdown/url.js";
import { type Say, sayer } from "../markdown/wording.js";
import type { Form } from "./form.js";
import type { Html } from "./html/html.js";
import type { ActionName, Answer, Question } from "./protocol.js";

/** One question, before the repository is consulted. It is enough to give back what was typed. */
export class Call {
  readonly say: Say;
  readonly query: URLSearchParams;

  constructor(
    readonly question: Question,
    readonly form: Form,
    readonly manifest: Manifest,
  ) {
    this.say = sayer(manifest.strings);
    this.query = new URLSearchParams(question.query);
  }

  pageUrl(name: string): string {
    return pageUrl(this.manifest.site.basePath, name);
  }

  actionUrl(action: ActionName | "access", name = this.question.name): string {
    return this.pageUrl(`-/${action}/${name}`);
  }

  page(title: string, content: Html, status = 200): Answer {
    return { kind: "page", status, title, html: content.text };
  }
}
