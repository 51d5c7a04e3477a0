/** A piece of markup. The `html` template escapes every value that is put into it, unless that value is `Html` too. */
export class Html {
  constructor(readonly markup: string) {}
}

type Inserted = Html | string | number | false | undefined | readonly Inserted[];

function markupOf(value: Inserted): string {
  if (value instanceof Html) return value.markup;
  if (typeof value === "object") return value.map(markupOf).join("");
  return value === false || value === undefined
    ? ""
    : String(value).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...values: Inserted[]): Html {
  return new Html(parts.map((part, k) => part + markupOf(values[k])).join(""));
}

export function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): Html {
  const head = header.map((name) => html`<th scope="col">${name}</th>`);
  const body = rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`);
  return html`<div class="scroll" tabindex="0"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}
