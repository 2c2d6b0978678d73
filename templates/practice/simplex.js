// The simplex method on any legal path. As in the package `simplex`, a tableau maximises and holds z_j − c_j and +z.

const indices = (list) => [...list.keys()];

/** The items with the least key, in their order. A key is a number, or a list of them compared in turn. */
function least(items, key) {
  const keys = items.map((item) => [key(item)].flat());
  const compare = (a, b) => a.map((x, k) => x.compare(b[k])).find(Boolean) ?? 0;
  return items.filter((_, k) => keys.every((other) => compare(keys[k], other) <= 0));
}

/** Each row, and `reduced` too, ends in its right-hand side. */
class Tableau {
  constructor(rows, basis, artificial, reduced) {
    Object.assign(this, { rows, basis, artificial, reduced });
  }

  get value() {
    return this.reduced[this.reduced.length - 1];
  }

  rhs(row) {
    return this.rows[row][this.rows[row].length - 1];
  }

  valueOf(column) {
    return this.basis.includes(column) ? this.rhs(this.basis.indexOf(column)) : ZERO;
  }

  nonBasic() {
    return indices(this.reduced.slice(0, -1)).filter((j) => !this.basis.includes(j) && !this.artificial.includes(j));
  }

  improving() {
    return this.nonBasic().filter((j) => this.reduced[j].sign < 0);
  }

  negativeRows() {
    return indices(this.rows).filter((i) => this.rhs(i).sign < 0);
  }

  artificialRows() {
    return indices(this.rows).filter((i) => this.artificial.includes(this.basis[i]));
  }

  usesArtificial() {
    return this.artificialRows().some((i) => this.rhs(i).sign);
  }

  redundantRows() {
    const isZero = (i) => !this.rhs(i).sign && this.nonBasic().every((j) => !this.rows[i][j].sign);
    return this.artificialRows().filter(isZero);
  }

  ratios(column) {
    const rows = indices(this.rows).filter((row) => this.rows[row][column].sign > 0);
    return rows.map((row) => this.ratio(row, column, this.rhs(row), this.basis[row]));
  }

  dualRatios(row) {
    const columns = this.nonBasic().filter((column) => this.rows[row][column].sign < 0);
    return columns.map((column) => this.ratio(row, column, this.reduced[column].size, column));
  }

  ratio(row, column, distance, variable) {
    const rate = this.rows[row][column].size;
    return { row, column, variable, distance, rate, value: distance.over(rate) };
  }

  endlessColumns() {
    return this.improving().filter((j) => !this.ratios(j).length);
  }

  hopelessRows() {
    return this.negativeRows().filter((i) => !this.dualRatios(i).length);
  }

  pivot(row, column) {
    const lead = this.rows[row].map((a) => a.over(this.rows[row][column]));
    const cleared = (line) => line.map((a, j) => a.minus(line[column].times(lead[j])));
    const rows = this.rows.map((line, i) => (i === row ? lead : cleared(line)));
    const basis = this.basis.map((j, i) => (i === row ? column : j));
    return new Tableau(rows, basis, this.artificial, cleared(this.reduced));
  }

  priced(phase) {
    const costs = phase.costs.map(Fraction.of);
    const reduced = [...costs.map((cost) => cost.signed(-1)), Fraction.of(phase.constant)].map((start, j) =>
      this.rows.reduce((sum, line, i) => sum.plus(costs[this.basis[i]].times(line[j])), start),
    );
    return new Tableau(this.rows, this.basis, this.artificial, reduced);
  }

  without(row) {
    const others = (list) => list.filter((_, i) => i !== row);
    return new Tableau(others(this.rows), others(this.basis), this.artificial);
  }
}

/**
 * A tableau on a student's path. A move is {type: "pivot", row, column}, {type: "drop", row} or {type: "phase"}.
 * `order` holds the columns of a condensed tableau. `anchor` is the stage at which the `rule` came into force.
 */
class Stage {
  static first(board) {
    const rows = board.rows.map((row, i) => [...row, board.rhs[i]].map(Fraction.of));
    const [phase] = board.phases;
    const tableau = new Tableau(rows, board.basis, board.artificial).priced(phase);
    const order = phase.columns.filter((j) => !board.basis.includes(j));
    const stage = Object.assign(new Stage(), { board, phase, tableau, order, number: 1, rule: board.rule });
    return Object.assign(stage, { anchor: stage });
  }

  after(move) {
    const { board, tableau } = this;
    const next = Object.assign(new Stage(), this, { before: this, move, number: this.number + 1, repeats: null });
    // Once the key has begun to remove the artificial variables at zero, it goes on with that.
    const removes = move.type === "pivot" ? this.action(move.row, move.column) === "expel" : !tableau.usesArtificial();
    next.isRemoving = move.type !== "phase" && (this.isRemoving || removes);
    if (move.type === "phase") {
      next.phase = board.phases[1];
      next.tableau = tableau.priced(next.phase);
      next.anchor = next;
    } else if (move.type === "drop") {
      next.tableau = tableau.without(move.row).priced(this.phase);
    } else {
      next.tableau = tableau.pivot(move.row, move.column);
      next.order = this.order.map((j) => (j === move.column ? tableau.basis[move.row] : j));
      next.repeats = this.isOptimal ? null : this.sinceAnchor().find((old) => old.basisSet === next.basisSet);
      if (next.repeats) next.rule = [board.escape, "bland"].includes(this.rule) ? "bland" : board.escape;
      if (next.repeats || this.awaitsAuxiliary) next.anchor = next;
    }
    return next;
  }

  sinceAnchor() {
    return this === this.anchor ? [this] : [...this.before.sinceAnchor(), this];
  }

  get basisSet() {
    return [...this.tableau.basis].sort().join();
  }

  get isFeasible() {
    return !this.tableau.negativeRows().length;
  }

  get isOptimal() {
    return !this.phase.feasibility && this.isFeasible && !this.tableau.improving().length;
  }

  get awaitsAuxiliary() {
    return this.board.auxiliary !== null && !this.isFeasible;
  }

  /** What sort of pivot a cell would be: "auxiliary", "dual", "expel" or "primal". */
  action(row, column) {
    const { tableau } = this;
    if (!this.isFeasible) return this.awaitsAuxiliary ? "auxiliary" : "dual";
    const ordinary = tableau.reduced[column].sign < 0 && tableau.rows[row][column].sign > 0;
    return !ordinary && tableau.artificialRows().includes(row) && !tableau.usesArtificial() ? "expel" : "primal";
  }

  /** The ratio test that a pivot in this cell must pass. */
  test(row, column) {
    const action = this.action(row, column);
    return action === "primal" ? this.tableau.ratios(column) : action === "dual" ? this.tableau.dualRatios(row) : [];
  }

  /** Why this pivot is illegal, as the key of a sentence; null if it is legal. */
  fault(row, column) {
    const { tableau } = this;
    const [action, element, cost] = [this.action(row, column), tableau.rows[row][column], tableau.reduced[column]];
    const passes = () =>
      least(this.test(row, column), (r) => r.value).some((r) => r.row === row && r.column === column);
    if (tableau.basis.includes(column)) return "basic";
    if (action === "auxiliary") {
      const lowest = least(indices(tableau.rows), (i) => tableau.rhs(i));
      return column === this.board.auxiliary && lowest.includes(row) ? null : "auxiliary";
    }
    if (tableau.artificial.includes(column)) return "artificial";
    if (action === "expel") return element.sign ? null : "zero";
    if (action === "dual") {
      if (tableau.rhs(row).sign >= 0) return "dual_row";
      return element.sign >= 0 ? "dual_element" : passes() ? null : "dual_ratio";
    }
    // At an optimum, a column with a zero reduced cost leads to another.
    if (cost.sign > 0 || (!cost.sign && !this.isOptimal)) return this.board.dual ? "dual_row" : "column";
    return element.sign <= 0 ? "element" : passes() ? null : "ratio";
  }

  /** Why this tableau does not bear out a claim, as the key of a sentence; null if it does. */
  objection(claim) {
    const { tableau } = this;
    const improves = tableau.improving().length > 0;
    if (this.awaitsAuxiliary) return "auxiliary";
    switch (claim) {
      case "drop":
        return tableau.redundantRows().length ? null : "no_redundant";
      case "feasible":
        return tableau.usesArtificial() ? "in_use" : tableau.artificialRows().length ? "left" : null;
      case "optimal":
        return !this.isFeasible ? "negative_value" : improves ? "improves" : null;
      case "unbounded":
        return !improves ? "bounded" : tableau.endlessColumns().length ? null : "stopped";
      default:
        if (this.phase.feasibility) return !tableau.usesArtificial() ? "reached" : improves ? "unfinished" : null;
        return this.isFeasible ? "feasible" : tableau.hopelessRows().length ? null : "repairable";
    }
  }

  /** The basic solution in the problem's own variables. */
  point() {
    const add = (sum, [j, sign]) => sum.plus(this.tableau.valueOf(j).signed(sign));
    return this.board.own.map(({ offset, parts }) => parts.reduce(add, Fraction.of(offset)));
  }
}
