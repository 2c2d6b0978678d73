// The pivot rules, as in the package `simplex`. The hints follow them, and the student need not.

/** What the key would do here: a pivot {row, column}, or a {claim} with the row or the column that shows it. */
function byTheRule(stage) {
  const { tableau, board, rule } = stage;
  const anchor = stage.anchor.tableau;
  const byIndex = board.ties === "index" || rule === "bland";
  const smallest = (ratios) => least(ratios, (ratio) => ratio.value);
  const first = (candidates, rate, test, name = rule) => {
    if (name === "bland") return candidates[0];
    if (name !== "greatest") return least(candidates, rate)[0];
    const endless = candidates.find((k) => !test(k).length);
    return endless ?? least(candidates, (k) => rate(k).times(smallest(test(k))[0].value))[0];
  };

  if (!stage.isFeasible) {
    const rows = tableau.negativeRows().sort((i, k) => (byIndex ? tableau.basis[i] - tableau.basis[k] : 0));
    const row = first(
      rows,
      (i) => tableau.rhs(i),
      (i) => tableau.dualRatios(i),
      board.dual ? rule : "dantzig",
    );
    if (stage.awaitsAuxiliary) return { row, column: board.auxiliary };
    const tied = smallest(tableau.dualRatios(row));
    const edge = (column, j) =>
      j === column ? ONE : (tableau.rows[tableau.basis.indexOf(j)]?.[column].signed(-1) ?? ZERO);
    const perturbed = (ratio) => anchor.nonBasic().map((j) => edge(ratio.column, j).over(ratio.rate));
    return (rule === "lexicographic" ? least(tied, perturbed) : tied)[0] ?? { claim: "infeasible", row };
  }
  if (tableau.improving().length && !stage.isRemoving) {
    const column = first(
      tableau.improving(),
      (j) => tableau.reduced[j],
      (j) => tableau.ratios(j),
    );
    const tied = smallest(tableau.ratios(column)).sort((a, b) => (byIndex ? a.variable - b.variable : 0));
    const perturbed = (ratio) => anchor.basis.map((j) => tableau.rows[ratio.row][j].over(ratio.rate));
    const eager = tied.find((ratio) => ratio.variable === board.auxiliary);
    return eager ?? (rule === "lexicographic" ? least(tied, perturbed) : tied)[0] ?? { claim: "unbounded", column };
  }
  if (!stage.phase.feasibility) return { claim: "optimal" };
  if (tableau.usesArtificial()) return { claim: "infeasible" };
  const [row] = tableau.artificialRows();
  if (row === undefined) return { claim: "feasible" };
  const withSign = (sign) => tableau.nonBasic().find((j) => tableau.rows[row][j].sign === sign);
  const column = withSign(1) ?? withSign(-1);
  return column === undefined ? { claim: "drop", row } : { row, column };
}
