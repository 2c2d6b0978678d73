// Questions with a number or a choice for an answer. A choice may have a list of right answers.

class Questions {
  /** `id` is unique on the page. `state` is what the browser keeps. */
  constructor(data, state, id) {
    Object.assign(this, { data, state, id });
  }

  static fresh() {
    return { ...emptyForm(), done: false };
  }

  html(note) {
    const { asked, name } = this.data;
    if (this.state.done) {
      const line = (question, k) => `<li>${question.prompt} <b>${this.answerHtml(question, k)}</b></li>`;
      return `<div class="answered"><h3>${name}</h3><ul>${each(asked, line)}</ul></div>${noteHtml(note)}`;
    }
    const mayLack = !this.data.complete && asked.some((question) => !question.options);
    return `<div class="questions" data-form>${each(asked, (question, k) => this.questionHtml(question, k))}
      ${when(mayLack, `<p class="small">${say("check.dash")}</p>`)}${noteHtml(note)}
      <div class="actions">${button("check", say("button.check"), "main")}${button("show", say("button.show"))}
      ${this.data.actions ?? ""}</div></div>`;
  }

  questionHtml({ prompt, options }, k) {
    const [id, mark] = [`${this.id}-${k}`, this.state.marks[k]];
    if (!options) {
      return `<div class="question"><label for="${id}">${prompt}</label>
        ${numberBox(this.state, k, `id="${id}"`)}</div>`;
    }
    const option = (text, value) => `<label><input type="radio" name="${id}" value="${value}" data-field="${k}"
      aria-label="${spoken(text)}" ${when(this.state.typed[k] === String(value), "checked")}>
      <span>${text}</span></label>`;
    return `<div class="choice marked ${mark ?? ""}" role="radiogroup" aria-labelledby="${id}"
      aria-invalid="${Boolean(mark) && mark !== "right"}"><p><span id="${id}">${prompt}</span> ${markSign(mark)}</p>
      <div class="options">${each(options, option)}</div></div>`;
  }

  answerHtml({ options, answer }, k) {
    if (!options) return answer === null ? "–" : number(Fraction.of(answer));
    return options[this.mark(k) === "right" ? this.state.typed[k] : [answer].flat()[0]];
  }

  mark(k) {
    const [{ options, answer }, typed = ""] = [this.data.asked[k], this.state.typed[k]];
    if (!options) return judge(typed, answer === null ? null : Fraction.of(answer));
    return !typed ? "empty" : [answer].flat().includes(Number(typed)) ? "right" : "wrong";
  }

  check() {
    this.state.marks = Object.fromEntries(this.data.asked.map((_, k) => [k, this.mark(k)]));
    const fault = complaint(this.state.marks);
    this.state.done = !fault;
    return fault ?? reply("good", say("check.right"));
  }

  show() {
    this.state.done = true;
    return reply("plain", "");
  }
}
