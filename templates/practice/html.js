// Sentences, numbers and controls as HTML. The page's data is HTML already; what a student types is escaped.

const DATA = JSON.parse(document.getElementById("data").textContent);

/** A sentence of practice.toml. Where it has several versions, one of `versions` picks it. */
function say(key, slots = {}, versions = []) {
  let entry = key.split(".").reduce((table, name) => table[name], DATA.words);
  while (typeof entry !== "string") entry = entry[versions.find((version) => version in entry)];
  return entry.replace(/\{(\w+)\}/g, (_, name) => slots[name]);
}

const escaped = (text) => String(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
const each = (items, html) => items.map(html).join("");
const when = (condition, html) => (condition ? html : "");

/** For an attribute or a screen reader. */
const spoken = (html) =>
  html
    .replace(/<mfrac><mn>(\d+)<\/mn>/g, "$1/")
    .replace(/<\/(p|li)>/g, " ")
    .replace(/<[^>]*>/g, "");

const math = (...parts) => `<math>${parts.join("").replace(/<\/?math>/g, "")}</math>`;
const operator = (sign) => `<mo form="infix">${sign}</mo>`;

function number(value) {
  const { above, below } = value.size;
  const size = below === 1n ? `<mn>${above}</mn>` : `<mfrac><mn>${above}</mn><mn>${below}</mn></mfrac>`;
  return math(when(value.sign < 0, '<mo lspace="0" rspace="0">−</mo>'), size);
}

/** A size and its variable, without a factor of 1. */
const term = (value, name) => math(when(value.size.compare(ONE), number(value.size)), name);

const button = (act, label, look = "", more = "") =>
  `<button type="button" class="${look}" data-act="${act}" ${more}>${label}</button>`;

const SIGNS = { right: "✓", wrong: "✗", rounded: "≈", unread: "?", empty: "?" };

/** The sign beside a checked answer, so that colour is not the only mark. */
const markSign = (mark) =>
  mark ? `<span class="sign" role="img" aria-label="${say(`mark.${mark}`)}">${SIGNS[mark]}</span>` : "";

/** A box for a number. `form` holds what is `typed` in each box, and its `marks` from the last check. */
function numberBox(form, key, attributes) {
  const mark = form.marks[key];
  return `<span class="box marked ${mark ?? ""}"><input type="text" data-field="${key}" ${attributes}
    value="${escaped(form.typed[key] ?? "")}" aria-invalid="${Boolean(mark) && mark !== "right"}" maxlength="80"
    autocomplete="off" autocapitalize="off" autocorrect="off" spellcheck="false">${markSign(mark)}</span>`;
}

const emptyForm = () => ({ typed: {}, marks: {} });

/** What an action has to say, and the selector of what takes the focus. `tone` is "good", "bad" or "plain". */
const reply = (tone, html, focus) => ({ tone, html, focus });
const noteHtml = (note) => when(note?.html, `<p class="note ${note?.tone}">${note?.html}</p>`);
const FIRST_FAULT = '[aria-invalid="true"]';

/** Null if every mark is right, and else the complaint. */
function complaint(marks) {
  const found = ["wrong", "rounded", "unread", "empty"].filter((mark) => Object.values(marks).includes(mark));
  return found.length ? reply("bad", found.map((mark) => say(`check.${mark}`)).join(" "), FIRST_FAULT) : null;
}
