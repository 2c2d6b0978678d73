// A stage as the notation writes it: to read, to choose a pivot in, or to fill in.

/** The row of the objective and the column of the right-hand side. */
const LAST = -1;

class Sheet {
  constructor(stage) {
    const { board, phase, tableau } = stage;
    Object.assign(this, { stage, board, phase, tableau });
    const free = phase.columns.filter((j) => !tableau.basis.includes(j));
    const whole = board.writing === "dictionary" ? free : phase.columns;
    this.columns = board.condensed ? stage.order.filter((j) => free.includes(j)) : whole;
    this.rows = board.top ? [LAST, ...indices(tableau.rows)] : [...indices(tableau.rows), LAST];
  }

  say(key, slots) {
    return say(key, slots, this.phase.versions);
  }

  /** The number that is written in a place. */
  at(row, column) {
    const { signs } = this.phase;
    if (row === LAST) {
      return column === LAST
        ? this.tableau.value.signed(signs.corner)
        : this.tableau.reduced[column].signed(signs.reduced);
    }
    return column === LAST ? this.tableau.rhs(row) : this.tableau.rows[row][column].signed(signs.entry);
  }

  /** The places that the student works out. Unit columns are given, and phase II changes only the objective. */
  blanks(rows = this.rows) {
    const columns = [...this.columns.filter((j) => !this.tableau.basis.includes(j)), LAST];
    const changed = this.stage.move?.type === "phase" ? rows.filter((row) => row === LAST) : rows;
    return changed.flatMap((row) =>
      columns.map((column) => ({ key: `${row},${column}`, value: this.at(row, column) })),
    );
  }

  rowName(row) {
    return row === LAST ? this.phase.corner : this.board.names[this.tableau.basis[row]];
  }

  place(row, column) {
    const slots = { row: this.rowName(row), column: this.board.names[column] };
    return spoken(this.say(column === LAST ? "place.rhs" : "place.entry", slots));
  }

  /** With `move` it is marked as left by that move, with `form` it has boxes, and with `cursor` buttons. */
  html({ move, form, cursor, refused, hinted }) {
    const marked = move ?? hinted ?? {};
    const blanks = new Set(form ? this.blanks().map(({ key }) => key) : []);
    const shade = (row, column) => {
      const [inRow, inColumn] = [
        row !== undefined && row === marked.row,
        column !== undefined && column === marked.column,
      ];
      return inRow && inColumn ? "pivot" : inRow || inColumn ? "line" : "";
    };
    const cell = (row, column, shown = number(this.at(row, column))) => {
      const key = `${row},${column}`;
      const label = this.place(row, column);
      if (blanks.has(key)) shown = numberBox(form, key, `aria-label="${label}"`);
      if (cursor && row !== LAST && column !== LAST) {
        const more = `tabindex="${key === cursor ? 0 : -1}" aria-label="${label}: ${this.at(row, column)}"`;
        shown = button("pivot", shown, when(key === refused, "refused"), `data-cell="${key}" ${more}`);
      }
      return `<td class="entry ${shade(row, column)}" data-place="${key}">${shown}</td>`;
    };
    const ratios = move?.type === "pivot" && this.board.ratioColumn ? this.stage.test(move.row, move.column) : [];
    const parts = { cell, shade, blanks, ratios, choosing: Boolean(cursor) };
    const lines = this.board.writing === "dictionary" ? this.dictionary(parts) : this.table(parts);
    const title = spoken(this.say("title", { number: this.stage.number }));
    return `<div class="wide"><table class="board ${this.board.writing}" aria-label="${title}">${lines}</table></div>`;
  }

  table({ cell, shade, ratios }) {
    const { board, phase, tableau, columns } = this;
    const [side, foot] = [ratios.length && this.stage.isFeasible, ratios.length && !this.stage.isFeasible];
    const cost = (j) => number(Fraction.of(phase.costs[j]).signed(phase.signs.cost));
    const ratio = (found) => `<td class="ratio">${found ? number(found.value) : ""}</td>`;
    const line = (look, price, label, cells, last = "<td></td>") =>
      `<tr class="${look}">${when(board.costColumn, price ?? "<td></td>")}${label}${cells}${when(side, last)}</tr>`;
    const stub = (html, look = "") => `<th scope="row" class="stub ${look}">${html}</th>`;
    const head = (html, look = "") => `<th scope="col" class="${look}">${html}</th>`;
    const extra = (look, label, entry) => line(look, null, stub(label), `${each(columns, entry)}<td class="rhs"></td>`);
    const heads = each(columns, (j) => head(board.names[j], shade(undefined, j))) + head(math("<mi>b</mi>"), "rhs");
    const row = (i) => {
      const cells = each([...columns, LAST], (j) => cell(i, j));
      if (i === LAST) return line("objective", null, stub(phase.corner), cells);
      const [j, found] = [tableau.basis[i], ratios.find((one) => one.row === i)];
      return line("", `<td>${cost(j)}</td>`, stub(board.labels[j], shade(i)), cells, ratio(found));
    };
    return [
      when(
        board.costColumn,
        extra("costs", phase.costHeads[0], (j) => `<td>${cost(j)}</td>`),
      ),
      line("head", head(phase.costHeads[1]), head(board.basisHead, "stub"), heads, head(say("ratio"))),
      each(this.rows, row),
      when(
        foot,
        extra("foot", say("ratio"), (j) => ratio(ratios.find((one) => one.column === j))),
      ),
    ].join("");
  }

  dictionary({ cell, shade, blanks, ratios, choosing }) {
    const summand = (i, j) => {
      const [value, name] = [this.at(i, j), this.board.names[j]];
      if (blanks.has(`${i},${j}`)) {
        return cell(i, j)
          .replace(">", `>${math(operator("+"))}`)
          .replace("</td>", `${name}</td>`);
      }
      const written = math(operator(value.sign < 0 ? "−" : "+"), term(value, name));
      return cell(i, j, when(value.sign || (choosing && i !== LAST), written));
    };
    const ratio = (i) => {
      const found = this.stage.isFeasible && ratios.find((one) => one.row === i);
      return when(ratios.length, `<td class="ratio">${when(found, found && writtenRatio(found))}</td>`);
    };
    const line = (i) => `<tr class="${when(i === LAST, "objective")}">
      <th scope="row" class="stub ${shade(i)}">${math(this.rowName(i), operator("="))}</th>
      ${cell(i, LAST)}${each(this.columns, (j) => summand(i, j))}${ratio(i)}</tr>`;
    return each(this.rows, line);
  }
}

function writtenRatio({ distance, rate, value }) {
  const sign = DATA.divide === ":" ? operator(":") : "<mi>/</mi>";
  return math(number(distance), sign, number(rate), operator("="), number(value));
}
