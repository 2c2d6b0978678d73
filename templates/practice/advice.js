// What the board says about a stage: why a move is wrong, hints from the general to the particular, the conclusion.

/** The values that a sentence about this cell may name. */
function cellSlots(sheet, row, column) {
  const { stage, board } = sheet;
  const test = stage.test(row, column);
  const own = test.find((ratio) => ratio.row === row && ratio.column === column);
  const [best] = least(test, (ratio) => ratio.value);
  return {
    enters: board.names[column],
    leaves: sheet.rowName(row),
    element: number(sheet.at(row, column)),
    cost: number(sheet.at(LAST, column)),
    value: number(sheet.at(row, LAST)),
    ratio: own && writtenRatio(own),
    best: best && board.names[best.variable],
    ratios: test
      .map((one) => say("hint.ratio", { ratio: writtenRatio(one), name: board.names[one.variable] }))
      .join(", "),
    ...phaseSlots(sheet),
  };
}

const phaseSlots = ({ board, phase }) => ({ w: phase.stated, auxiliary: board.names[board.auxiliary] });

/** Hints for the choice of a move. The first is the same whether or not the method has ended. */
function moveHints(sheet) {
  const { stage, board, phase } = sheet;
  const { claim, row, column } = byTheRule(stage);
  const goal = stage.awaitsAuxiliary ? "auxiliary" : board.dual ? "dual" : phase.feasibility ? "first" : "primal";
  const hint = (key, slots, marks) => ({ html: sheet.say(`hint.${key}`, { ...phaseSlots(sheet), ...slots }), marks });
  const general = hint(`general.${goal}`);
  if (claim) {
    const name = column === undefined ? row !== undefined && sheet.rowName(row) : board.names[column];
    const key = claim === "infeasible" && board.dual ? "hopeless" : claim;
    const look = { unbounded: "enters", hopeless: "leaves", drop: "left" }[key] ?? (board.dual ? "none_dual" : "none");
    const slots = { enters: name, leaves: name };
    return [general, hint(look, slots, { row, column }), hint(`end.${key}`, slots, { row, column })];
  }
  const [action, slots] = [stage.action(row, column), cellSlots(sheet, row, column)];
  const first =
    action === "primal"
      ? hint("enters", slots, { column })
      : hint(action === "expel" ? "left" : "leaves", slots, { row });
  return [general, first, hint(`pivot.${action}`, slots, { row, column })];
}

/** Hints for the arithmetic that leads to this sheet. */
function arithmeticHints(sheet) {
  const { board, phase, stage } = sheet;
  if (stage.move?.type !== "pivot") return [{ html: sheet.say(stage.move ? "hint.fill.phase" : "hint.fill.given") }];
  const [before, { row, column }] = [new Sheet(stage.before), stage.move];
  const general = [
    sheet.say("hint.fill.pivot", cellSlots(before, row, column)),
    when(board.condensed, say("hint.fill.condensed")),
    when(phase.cornerApart, say("hint.fill.corner")),
  ];
  if (board.writing === "dictionary") return [{ html: general.join(" ") }];
  const old = (i) => `<msub><mi>R</mi><mn>${i + 1}</mn></msub>`;
  const next = (i) => `<msub><mrow><mi>R</mi><mi>′</mi></mrow><mn>${i + 1}</mn></msub>`;
  const operation = (i) => {
    const factor = before.at(i, column);
    const right =
      i === row
        ? [when(factor.compare(ONE), number(ONE.over(factor))), old(i)]
        : [old(i), when(factor.sign, operator(factor.sign < 0 ? "+" : "−") + term(factor, next(row)))];
    return math(next(i), operator("="), ...right);
  };
  const operations = [row, ...sheet.rows.filter((i) => i !== row)].map(operation).join(", ");
  return [{ html: general.join(" ") }, { html: say("hint.fill.operations", { operations }) }];
}

/** The questions that follow a true claim, and the `reason` to give once they are answered. */
function conclusion(sheet, claim) {
  const { stage, board, phase, tableau } = sheet;
  const blank = (key, name, value) => ({ prompt: sheet.say(`ask.${key}`, { name }), answer: String(value) });
  const choice = (key, among, right, name) => ({
    prompt: sheet.say(`ask.${key}`),
    options: among.map(name),
    answer: right.map((k) => among.indexOf(k)),
  });
  const value = tableau.value.signed(phase.signs.stated);
  const point = stage.point().map((x, k) => blank("x", board.own[k].name, x));
  const found = (reason, ...asked) => ({ asked, reason: sheet.say(`reason.${reason}`, phaseSlots(sheet)) });
  if (claim === "feasible") return found("feasible", ...point);
  if (claim === "unbounded") {
    return found(
      "endless",
      choice("endless", tableau.nonBasic(), tableau.endlessColumns(), (j) => board.names[j]),
    );
  }
  if (claim === "infeasible" && board.dual) {
    return found(
      "hopeless",
      choice("hopeless", indices(tableau.rows), tableau.hopelessRows(), (i) => sheet.rowName(i)),
    );
  }
  if (claim === "infeasible") return found("infeasible", blank("w", phase.stated, value));
  const neutral = tableau.nonBasic().some((j) => !tableau.reduced[j].sign);
  const count = choice("count", ["unique", "many"], [board.verdict], (name) => say(`ask.${name}`));
  const reason = board.verdict === "unique" && neutral ? "unique_anyway" : board.verdict;
  return found(reason, ...point, blank("z", phase.stated, value), count);
}
