// The server renders every page. This sends what is typed or clicked, and changes only what differs in the answer.

const byId = (id) => document.getElementById(id);
const parsed = (html) => new DOMParser().parseFromString(html, "text/html");
const remembered = (key, otherwise) => JSON.parse(sessionStorage.getItem(key)) ?? otherwise;
const remember = (key, value) => sessionStorage.setItem(key, JSON.stringify(value));
const isTyped = (node) => node.matches("textarea, input[type=text], input[type=search], input[type=date]");

// What the server has not confirmed yet, by the field's name. It outlives a reload.
const unsentKey = `unsent ${location.pathname}`;
const unsent = new Map(remembered(unsentKey, []));

// What an edit was made on, for the server to refuse one that would undo another tab's.
const tab = Math.random();
const basis = () => ({ tab, layout: document.body.dataset.layout, version: document.body.dataset.version });

// Bringing the page up to date

function morph(old, fresh, spares) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old.hasAttribute("data-kept")) return;
  const isSpared = unsent.has(old.name) || (spares && old === document.activeElement && isTyped(old));
  const [typed, value, checked] = [old.value, fresh.value, fresh.checked];
  for (const { name } of [...old.attributes]) {
    if (!fresh.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value && !(isSpared && name === "value")) old.setAttribute(name, value);
  }
  if (!old.matches("textarea")) morphChildren(old, fresh, spares);
  if (old.matches("select, textarea, input:not([type=file], [type=checkbox])")) {
    const due = isSpared ? typed : value;
    if (old.value !== due) old.value = due;
  } else if (old.type === "checkbox" && !isSpared) {
    old.checked = checked;
  }
}

function morphChildren(old, fresh, spares) {
  const kind = (node) => `${node.nodeName} ${node.id ?? ""}`;
  const [coming, left] = [[...fresh.childNodes], [...old.childNodes]];
  const ids = new Set(coming.map((node) => node.id));
  // Nothing that stays is moved, as that would take the focus from it.
  for (const node of coming) {
    while (left[0]?.id && !ids.has(left[0].id)) left.shift().remove();
    const place = node.id ? left.findIndex((one) => kind(one) === kind(node)) : left[0] && kind(left[0]) === kind(node) ? 0 : -1;
    if (place < 0) {
      old.insertBefore(node, left[0] ?? null);
      continue;
    }
    for (const skipped of left.splice(0, place)) skipped.remove();
    morph(left.shift(), node, spares);
  }
  for (const node of left) node.remove();
}

function complain(words) {
  const note = Object.assign(document.createElement("p"), { className: "note bad", textContent: words });
  byId("notices").replaceChildren(byId("offline"), note);
}

function flag(name, words) {
  const error = byId(`${name}-error`) ?? byId(`${name.split(".")[0]}.-error`);
  if (error) error.textContent = words;
  byId(name)?.setAttribute("aria-invalid", "true");
}

// A table that is wider than a phone must be scrolled by keyboard too.
function settle() {
  for (const box of document.querySelectorAll(".blocks .wide")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
  clearTimeout(settle.timer);
  if (document.querySelector("[data-busy]")) settle.timer = setTimeout(refresh, 400);
}

// Requests go one after another, so that their answers come in order.

let queue = Promise.resolve();
const inTurn = (job) => (queue = queue.then(job).catch(reportError));

async function exchange(address, body, { spares = false, focus, confirmed, ifChanged } = {}) {
  let response, page;
  try {
    response = await fetch(address, body && { method: "POST", body });
    page = parsed(await response.text());
  } catch {
    byId("offline").hidden = false;
    return;
  }
  confirmed?.();
  if (!response.ok) return complain((page.getElementById("refusal") ?? page.body).textContent);
  // The queue stops for good, or a double click would add two problems.
  if (response.redirected) return new Promise(() => location.assign(response.url));
  if (ifChanged && page.body.dataset.version === document.body.dataset.version && byId("offline").hidden) return;
  if (!body) history.replaceState(null, "", address);
  [document.title, document.documentElement.lang] = [page.title, page.documentElement.lang];
  morph(document.body, page.body, spares && !("refused" in page.body.dataset));
  (byId(focus) ?? byId(document.body.dataset.focus))?.focus();
  settle();
  if (document.body.dataset.version !== view.version) showSoon(spares && view.isTyping ? 200 : 0);
  else showFlaws();
}

function form(values, madeOn = basis()) {
  const body = new FormData();
  for (const [name, value] of [...Object.entries(madeOn), ...values]) body.append(name, value);
  return body;
}

const edits = (entries) =>
  form([["do", "set"], ...entries.flatMap(([name, { value }]) => [["name", name], ["value", value]])], entries[0][1].madeOn);

function send() {
  const entries = [...unsent];
  const confirmed = () => {
    for (const [name, edit] of entries) if (unsent.get(name) === edit) unsent.delete(name);
    remember(unsentKey, [...unsent]);
  };
  return entries.length && exchange(location.href, edits(entries), { spares: true, confirmed });
}

function act(values) {
  const body = form(values);
  inTurn(() => exchange(location.href, body));
}

const refresh = (options) =>
  inTurn(() => send() || exchange(location.href, null, { spares: !!document.querySelector("[data-live]"), ...options }));

function visit(address, options) {
  visit.latest = address;
  inTurn(() => visit.latest === address && exchange(address, null, options));
}

function submit(form, options) {
  visit(`${form.getAttribute("action")}?${new URLSearchParams(new FormData(form))}`, options);
}

function upload(input, file) {
  if (file?.size > Number(input.dataset.limit)) flag(input.name, input.dataset.tooLarge);
  else if (file) act([["do", "upload"], ["what", input.name], ["file", file]]);
  input.value = "";
}

// The preview. A newer request breaks off the one before, and the server then stops working on it.

const view = { place: 0, key: 0, ...remembered("view", {}), flaws: [] };

function showSoon(delay) {
  if (!byId("preview")) return;
  view.version = document.body.dataset.version;
  view.request?.abort();
  clearTimeout(view.timer);
  byId("preview").setAttribute("aria-busy", "true");
  view.timer = setTimeout(show, delay);
}

// A quick answer may hold samples. The preview then stays busy, and asks again for the problems themselves.
async function show(quick = 1) {
  const [preview, request] = [byId("preview"), (view.request = new AbortController())];
  remember("view", { place: view.place, key: view.key });
  let page;
  try {
    const response = await fetch(`${preview.dataset.source}&place=${view.place}&key=${view.key}&quick=${quick}`, { signal: request.signal });
    page = parsed(await response.text());
  } catch {
    if (!request.signal.aborted) byId("offline").hidden = false;
    return;
  }
  const fresh = page.getElementById("preview");
  if (request.signal.aborted) return;
  if (page.getElementById("sample")) view.timer = setTimeout(show, 0, 0);
  else preview.removeAttribute("aria-busy");
  if (!fresh) return complain((page.getElementById("refusal") ?? page.body).textContent);
  view.flaws = [...fresh.querySelectorAll("data")].map((one) => [one.value, one.textContent]);
  const [starts, hasPages] = [fresh.dataset.starts?.split(" "), !!fresh.querySelector("#pages")];
  preview.classList.toggle("waiting", !hasPages);
  if (hasPages || !byId("pages")) morphChildren(preview, fresh);
  else byId("reason").textContent = page.getElementById("reason").textContent;
  byId("preview-bar")?.toggleAttribute("inert", !hasPages);
  showFlaws();
  if (hasPages) turnTo(view.problem === "0" ? 0 : starts[view.problem]);
}

const showFlaws = () => view.flaws.forEach(([name, words]) => flag(name, words));

function turnTo(start) {
  const [pages, page] = [byId("pages"), byId("pages").children[Math.floor(start)]];
  view.problem = undefined;
  view.place = Number(byId("place").value);
  const top = page && page.offsetTop + (start % 1) * page.offsetHeight;
  if (top < pages.scrollTop || top > pages.scrollTop + 0.6 * pages.clientHeight) pages.scrollTop = top - 0.25 * pages.clientHeight;
}

// What the teacher does

document.addEventListener("input", ({ target, timeStamp }) => {
  // A first keystroke shows at once, and those that follow it closely wait for a pause.
  view.isTyping = target === view.field && isTyped(target) && timeStamp - view.changedAt < 500;
  [view.field, view.changedAt] = [target, timeStamp];
  if (target.id === "place") {
    view.place = Number(target.value);
    showSoon(0);
  } else if (target.form) {
    if (target.form.dataset.live === "") submit(target.form, { spares: true });
  } else if (target.name && target.type !== "file") {
    const value = target.type === "checkbox" ? (target.checked ? "true" : "") : target.value;
    unsent.set(target.name, { value, madeOn: unsent.get(target.name)?.madeOn ?? basis() });
    remember(unsentKey, [...unsent]);
    view.problem = target.closest("section[data-problem]")?.dataset.problem;
    inTurn(send);
  }
});

document.addEventListener("change", ({ target }) => target.type === "file" && upload(target, target.files[0]));

document.addEventListener("submit", (event) => {
  event.preventDefault();
  submit(event.target, { focus: event.target.dataset.focus });
});

document.addEventListener("click", (event) => {
  const target = event.target.closest("button, a");
  if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const { key, step, live, focus, number } = target.dataset;
  if (target.dataset.do) {
    view.problem = number;
    act(Object.entries(target.dataset));
  } else if (key || step) {
    Object.assign(view, key ? { key: Number(key) } : { place: view.place + Number(step) });
    if (key) byId("pages").scrollTop = 0;
    showSoon(0);
  } else if (live !== undefined) {
    event.preventDefault();
    visit(target.href, { focus });
  } else if (target.href && unsent.size && !target.hash) {
    event.preventDefault();
    inTurn(() => location.assign(target.href));
  }
});

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    const zones = document.querySelectorAll("[data-drop]");
    const zone = event.target.closest?.("[data-drop]") ?? (zones.length === 1 ? zones[0] : null);
    zone?.classList.toggle("over", type === "dragover");
    if (zone && type === "drop") upload(byId(zone.dataset.drop), event.dataTransfer.files[0]);
  });
}

document.addEventListener("toggle", settle, true);

// The file may have been edited meanwhile, in another tab or in an editor.
document.addEventListener("visibilitychange", () => document.hidden || refresh());
addEventListener("focus", () => byId("editor") && refresh({ ifChanged: true }));
addEventListener("pageshow", (event) => event.persisted && location.reload());
addEventListener("pagehide", () => unsent.size && navigator.sendBeacon(location.href, edits([...unsent])));

const address = new URL(location.href);
if (address.searchParams.has("added")) {
  view.problem = address.searchParams.get("added");
  byId(`${view.problem}.card`)?.scrollIntoView({ block: "center" });
  address.searchParams.delete("added");
  history.replaceState(null, "", address);
}
inTurn(send);
settle();
showSoon(0);
