// The board: choose a pivot, fill in the next tableau, say how the method ends.

class Board {
  /**
   * `state` holds the `moves`, the `form` of a tableau that is being filled in, the number of `hints` shown,
   * and a true `claim` with the state of its `questions`. `settings.automatic` leaves the arithmetic to the page.
   */
  constructor(data, state, id, settings) {
    Object.assign(this, { data, state, id, settings });
    const stages = [Stage.first(data)];
    for (const move of state.moves) stages.push(stages[stages.length - 1].after(move));
    this.sheets = stages.map((stage) => new Sheet(stage));
    this.sheet = this.sheets[stages.length - 1];
    this.stage = this.sheet.stage;
  }

  static fresh(data) {
    return { moves: [], form: data.given ? emptyForm() : null, hints: 0, claim: null, done: false };
  }

  html(note) {
    const { state, sheet } = this;
    const past = (old, k) =>
      `${this.heading(old)}${old.html({ move: state.moves[k] })}${this.moveHtml(old, state.moves[k])}`;
    const present = state.claim ? this.endHtml(note) : state.form ? this.fillHtml(note) : this.chooseHtml(note);
    return `<h3>${say("heading.setup")}</h3>${this.data.setup}<p class="small">${this.data.phases[0].legend}</p>
      ${each(this.sheets.slice(0, -1), past)}
      <div class="${state.done ? "" : "present"}">${this.heading(sheet)}${present}</div>`;
  }

  heading(sheet) {
    const { stage, phase } = sheet;
    const phased = this.data.phases[0].feasibility;
    const name = when(
      phased,
      `<span class="phase">${say(phase.feasibility ? "heading.first" : "heading.second")}</span>`,
    );
    const opens = stage.move?.type === "phase";
    return `<h3>${sheet.say("title", { number: stage.number })} ${name}</h3>
      ${when(opens, `<p>${say("second", { objective: phase.objective })}</p>`)}
      ${when(opens && phase.legend !== stage.before.phase.legend, `<p class="small">${phase.legend}</p>`)}`;
  }

  moveHtml(sheet, { type, row, column }) {
    const slots = type === "pivot" ? cellSlots(sheet, row, column) : { leaves: type === "drop" && sheet.rowName(row) };
    return `<p class="move">${sheet.say(`moved.${type}`, slots)}</p>`;
  }

  chooseHtml(note) {
    const { sheet, stage, state } = this;
    const hints = moveHints(sheet);
    const first = ["feasible", "infeasible", ...(this.data.auxiliary === null ? ["drop"] : [])];
    const claims = stage.phase.feasibility ? first : ["optimal", "unbounded", "infeasible"];
    const claim = (name) => button("claim", sheet.say(`claim.${name}`), "", `data-claim="${name}"`);
    const cursor = note?.refused ?? `0,${sheet.columns[0]}`;
    return `${when(stage.repeats, `<p class="note plain">${this.cycleHtml()}</p>`)}
      <p>${sheet.say("choose")} <span class="keys small">${say("keys")}</span></p>
      ${sheet.html({ cursor, refused: note?.refused, hinted: hints[state.hints - 1]?.marks })}${noteHtml(note)}
      <div class="actions claims" role="group" aria-labelledby="${this.id}-or">
      <span id="${this.id}-or">${say("or")}</span>
      ${each(claims, claim)}</div>${this.hintsHtml(hints)}
      <div class="actions">${this.hintButton(hints, "button.do")}${this.undoButton()}${this.switchHtml()}</div>`;
  }

  cycleHtml() {
    const { repeats, rule } = this.stage;
    return repeats && `${this.sheet.say("cycle.back", { number: repeats.number })} ${say(`cycle.${rule}`)}`;
  }

  fillHtml(note) {
    const { sheet, stage, state } = this;
    const hints = arithmeticHints(sheet);
    return `<p>${sheet.say(`fill.${stage.move?.type ?? "given"}`)}</p><div data-form>
      ${sheet.html({ form: state.form })}${noteHtml(note)}${this.hintsHtml(hints)}
      <div class="actions">${button("check", say("button.check"), "main")}${this.hintButton(hints, "button.row")}
      ${button("compute", say("button.compute"))}${this.undoButton()}</div></div>
      <div class="actions">${this.switchHtml()}</div>`;
  }

  endHtml(note) {
    const { sheet, state } = this;
    const reason = `<p>${conclusion(sheet, state.claim).reason}</p><div class="actions">${this.undoButton()}</div>`;
    return `${sheet.html({})}<p class="move">${sheet.say(`claim.${state.claim}`)}.</p>
      ${this.questions().html(note)}${when(state.done, reason)}`;
  }

  hintsHtml(hints) {
    const shown = hints.slice(0, this.state.hints);
    return when(shown.length, `<ol class="hints">${each(shown, ({ html }) => `<li>${html}</li>`)}</ol>`);
  }

  hintButton(hints, last) {
    const { hints: shown } = this.state;
    return button("hint", say(shown >= hints.length ? last : shown ? "button.more" : "button.hint"));
  }

  undoButton() {
    return when(this.state.moves.length || this.state.claim, button("undo", say("button.undo")));
  }

  switchHtml() {
    return `<label class="switch"><input type="checkbox" data-act="automatic"
      ${when(this.settings.automatic, "checked")}>${say("button.automatic")}</label>`;
  }

  questions() {
    const { asked } = conclusion(this.sheet, this.state.claim);
    const data = { asked, name: say("heading.conclusion"), complete: true, actions: this.undoButton() };
    return new Questions(data, this.state.questions, this.id);
  }

  // The actions. Each changes the state and replies; the page then draws the board anew.

  pivot({ cell }) {
    const [row, column] = cell.split(",").map(Number);
    const { sheet, stage } = this;
    const fault = stage.fault(row, column);
    if (fault) {
      const said = sheet.say(`illegal.${fault}`, cellSlots(sheet, row, column));
      return { ...reply("bad", said, `[data-cell="${cell}"]`), refused: cell };
    }
    const usual = byTheRule(stage);
    this.take({ type: "pivot", row, column });
    if (stage.isOptimal) return reply("good", say("legal.neutral"));
    if (usual.claim || (usual.row === row && usual.column === column)) return reply("good", say("legal.usual"));
    return reply("good", say("legal.other", cellSlots(sheet, usual.row, usual.column)));
  }

  claim({ claim, row }) {
    const { sheet, stage, state } = this;
    const objection = stage.objection(claim);
    if (objection) return reply("bad", sheet.say(`untrue.${objection}`, phaseSlots(sheet)), `[data-claim="${claim}"]`);
    if (claim === "drop") this.take({ type: "drop", row: row ?? stage.tableau.redundantRows()[0] });
    else if (claim === "feasible" && this.data.phases.length > 1) this.take({ type: "phase" });
    else Object.assign(state, { claim, questions: Questions.fresh(), hints: 0 });
    return reply("good", say(state.claim ? "legal.claim" : "check.right"));
  }

  take(move) {
    this.state.moves.push(move);
    this.settle(this.settings.automatic || move.type === "drop" ? null : emptyForm());
  }

  settle(form = null) {
    Object.assign(this.state, { form, hints: 0 });
  }

  check() {
    const { form, claim } = this.state;
    if (claim) return this.concluded(this.questions().check());
    form.marks = Object.fromEntries(
      this.sheet.blanks().map(({ key, value }) => [key, judge(form.typed[key] ?? "", value)]),
    );
    const fault = complaint(form.marks);
    if (!fault) this.settle();
    return fault ?? reply("good", say("check.right"));
  }

  show() {
    return this.concluded(this.questions().show());
  }

  concluded(answer) {
    this.state.done = this.state.questions.done;
    return answer;
  }

  compute() {
    this.settle();
    return reply("plain", "");
  }

  automatic() {
    this.settings.automatic = !this.settings.automatic;
    if (this.settings.automatic && this.state.form) this.settle();
    return reply("plain", "", '[data-act="automatic"]');
  }

  hint() {
    const { sheet, stage, state } = this;
    const hints = state.form ? arithmeticHints(sheet) : moveHints(sheet);
    if (state.hints < hints.length)
      return { ...reply("plain", "", '[data-act="hint"]'), heard: hints[state.hints++].html };
    if (state.form) return this.fillRow();
    const usual = byTheRule(stage);
    const answer = usual.claim ? this.claim(usual) : this.pivot({ cell: `${usual.row},${usual.column}` });
    return { ...answer, html: "" };
  }

  /** The pivot row comes first, since the others are made from it. */
  fillRow() {
    const { sheet, stage } = this;
    const { typed, marks } = this.state.form;
    const lacks = (row) => sheet.blanks([row]).some(({ key, value }) => judge(typed[key] ?? "", value) !== "right");
    const row = [stage.move?.row ?? LAST, ...sheet.rows].find(lacks);
    if (row === undefined) return this.check();
    for (const { key, value } of sheet.blanks([row])) [typed[key], marks[key]] = [String(value), "right"];
    return reply("plain", sheet.say("hint.fill.row", { name: sheet.rowName(row) }), '[data-act="hint"]');
  }

  undo() {
    const { state } = this;
    if (!state.claim) state.moves.pop();
    Object.assign(state, { claim: null, done: false });
    this.settle();
    return reply("plain", say("undone"));
  }
}
