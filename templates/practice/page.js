// The page: one exercise at a time, its activities in turn, its key step by step, and the student's place.

const ACTIVITIES = { board: Board, questions: Questions };
const STORE = `simplexam-practice-${document.body.dataset.digest}`;
const sections = [...document.querySelectorAll("main > section")];
const links = [...document.querySelectorAll("nav button")];
const kept = { current: 0, automatic: false, tasks: {}, ...recalled() };

// A browser may forbid storage. The page then works all the same, until it is closed.
function recalled() {
  try {
    return JSON.parse(localStorage.getItem(STORE));
  } catch {
    return null;
  }
}

function keep() {
  try {
    localStorage.setItem(STORE, JSON.stringify(kept));
  } catch {
    document.getElementById("kept").hidden = true;
  }
}

const task = () => DATA.tasks[kept.current];
const area = () => sections[kept.current].querySelector(".work");

function progress() {
  const fresh = (data) => ACTIVITIES[data.type].fresh(data);
  return (kept.tasks[kept.current] ??= { activities: task().activities.map(fresh), shown: 0 });
}

function activity(k) {
  const data = task().activities[k];
  return new ACTIVITIES[data.type](data, progress().activities[k], `q${kept.current}-${k}`, kept);
}

function isDone(number) {
  const { activities, shown } = kept.tasks[number] ?? {};
  return activities?.length ? activities.every((state) => state.done) : shown === DATA.tasks[number].key.length;
}

/** The activities up to the first that is not done, and after the last the answer. */
function activitiesHtml(note, acted) {
  const { activities } = progress();
  if (!activities.length) return `<p class="note plain">${say("on_paper")}</p>`;
  const open = activities.findIndex((state) => !state.done);
  const reached = indices(activities).filter((k) => open < 0 || k <= open);
  const one = (k) =>
    `<div data-activity="${k}" class="${when(k === open, "open")}">${activity(k).html(k === acted && note)}</div>`;
  const result = `<div class="result" tabindex="-1"><h3>${say("heading.result")}</h3><p>${task().brief}</p></div>`;
  const advice = `<p class="small">${say("alongside")}</p>`;
  return when(task().activities[0].type === "questions", advice) + each(reached, one) + when(open < 0, result);
}

function keyHtml() {
  const [{ key }, { activities, shown }] = [task(), progress()];
  const reveal = button(
    "reveal",
    say(shown ? "button.reveal" : "button.key"),
    when(shown || !activities.length, "main"),
  );
  const conceal = button("conceal", say("button.conceal"));
  return `<div class="key">${when(shown, `<h3>${say("heading.key")}</h3>`)}
    ${each(key.slice(0, shown), (html) => `<div class="portion">${html}</div>`)}
    <div class="actions">${when(shown < key.length, reveal)}${when(shown, conceal)}</div></div>`;
}

/** Draws the current exercise. `note` is the reply of the activity number `acted`. */
function draw(note, acted) {
  const [work, following] = [activitiesHtml(note, acted) + keyHtml(), kept.current + 1];
  const next = button("go", say("button.next"), when(isDone(kept.current), "main"), `data-task="${following}"`);
  area().innerHTML = `${work}<div class="actions last">${button("restart", say("button.restart"))}
    ${when(following < sections.length, next)}</div>`;
  sections.forEach((section, number) => (section.hidden = number !== kept.current));
  links.forEach((link, number) => {
    link.setAttribute("aria-current", number === kept.current);
    link.classList.toggle("done", isDone(number));
    link.setAttribute("aria-label", spoken(say(isDone(number) ? "link.done" : "link.open", { number: number + 1 })));
  });
  sections[kept.current].querySelectorAll(":not(.tied) > math").forEach(tie);
  fit();
  keep();
}

/** A browser would break a line beside any formula, even before a full stop or at a no-break space. */
function tie(formula) {
  const [before, after] = [formula.previousSibling, formula.nextSibling];
  const lead = /[^ \n]{0,16}$/.exec(before?.data ?? "")[0];
  const tail = /^[^ \n]{0,16}/.exec(after?.data ?? "")[0];
  if (!lead && !tail) return;
  if (lead) before.data = before.data.slice(0, -lead.length);
  if (tail) after.data = after.data.slice(tail.length);
  const tied = Object.assign(document.createElement("span"), { className: "tied" });
  formula.replaceWith(tied);
  tied.append(lead, formula, tail);
}

/** What is too wide shrinks a little, and then scrolls, also by keyboard. */
function fit() {
  const boxes = [...sections[kept.current].querySelectorAll(".wide")];
  const overflows = (box) => box.scrollWidth > box.clientWidth;
  for (const box of boxes) [box.style.fontSize, box.className] = ["", "wide"];
  for (const box of boxes.filter(overflows)) box.classList.add("narrow");
  const scales = boxes.map((box) => box.clientWidth / box.scrollWidth);
  boxes.forEach((box, k) => scales[k] < 1 && (box.style.fontSize = `${Math.max(0.75, scales[k] - 0.02)}em`));
  const scrolls = boxes.map((box) => overflows(box) && !box.querySelector("input, button"));
  boxes.forEach((box, k) => (scrolls[k] ? box.setAttribute("tabindex", 0) : box.removeAttribute("tabindex")));
}

/** Where the work goes on. On a touch screen a box would call up the keyboard over what there is to read. */
function focusOn(selector) {
  const open = area().querySelector(".open") ?? area();
  const usual = open.querySelector('[data-field], [data-cell][tabindex="0"]') ?? area().querySelector(".result");
  let target = (selector && (open.querySelector(selector) ?? sections[kept.current].querySelector(selector))) || usual;
  if (target?.matches("[role=radiogroup]")) target = target.querySelector(":checked") ?? target.querySelector("input");
  if (target?.matches("[type=text]") && matchMedia("(pointer: coarse)").matches) target = target.closest("[data-form]");
  if (target?.matches("h2, [data-form]")) target.tabIndex = -1;
  area().querySelector(".open .note:not(.plain)")?.scrollIntoView({ block: "nearest" });
  target?.focus();
}

const PAGE_ACTIONS = {
  go({ task: number }) {
    kept.current = Number(number);
    return reply("plain", "", "h2");
  },
  reveal() {
    const { key } = task();
    const heard = key[progress().shown++];
    return {
      ...reply("plain", "", progress().shown < key.length ? '[data-act="reveal"]' : '[data-act="conceal"]'),
      heard,
    };
  },
  conceal() {
    progress().shown = 0;
    return reply("plain", "", '[data-act="reveal"]');
  },
  restart() {
    delete kept.tasks[kept.current];
    return reply("plain", "", "h2");
  },
};

const activityOf = (element) => Number(element.closest("[data-activity]")?.dataset.activity);

document.addEventListener("click", ({ target }) => {
  const control = target.closest("[data-act]");
  if (!control) return;
  const k = activityOf(control);
  const note = (Number.isNaN(k) ? PAGE_ACTIONS : activity(k))[control.dataset.act](control.dataset);
  const scrolled = control.closest(".wide")?.scrollLeft;
  draw(note, k);
  if (note.refused) area().querySelector(".present .wide").scrollLeft = scrolled;
  focusOn(note.focus);
  document.getElementById("status").innerHTML = spoken(note.heard ?? note.html);
});

document.addEventListener("input", ({ target }) => {
  const { field } = target.dataset;
  if (field === undefined) return;
  const state = progress().activities[activityOf(target)];
  const form = state.claim ? state.questions : (state.form ?? state);
  form.typed[field] = target.value;
  delete form.marks[field];
  const marked = target.closest(".marked");
  marked.classList.remove(...Object.keys(SIGNS));
  marked.querySelector(".sign")?.remove();
  target.closest("[aria-invalid]").setAttribute("aria-invalid", false);
  keep();
});

const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (key === "Enter" && target.matches("[data-field]")) {
    // On to the next box that wants an answer; after the last, check.
    const form = target.closest("[data-form]");
    const fields = [...form.querySelectorAll("[data-field]")];
    const wants = (field) => (field.name ? !form.querySelector(`[name="${field.name}"]:checked`) : !field.value.trim());
    const next = fields.slice(fields.indexOf(target) + 1).find(wants);
    event.preventDefault();
    return next ? next.focus() : form.querySelector('[data-act="check"]').click();
  }
  const cell = target.closest("td.entry");
  if (!(key in ARROWS) || !cell) return;
  const [down, right] = ARROWS[key];
  const row = cell.closest("table").rows[cell.parentElement.rowIndex + down];
  const next = row?.cells[cell.cellIndex + right]?.querySelector("button, input");
  // In a box, left and right move through its text.
  if (right && target.matches("input")) return;
  event.preventDefault();
  if (next?.matches("button")) [target.tabIndex, next.tabIndex] = [-1, 0];
  next?.focus();
});

addEventListener("resize", fit);
document.body.classList.add("live");
try {
  draw();
} catch {
  // What was kept is damaged.
  Object.assign(kept, { current: 0, tasks: {} });
  draw();
}
