// The summary, and the list of documents. Only one page of the list is ever in the document tree.
"use strict";

const PAGE_LENGTH = 50;
/** The order of the list: what needs attention comes first. */
const ORDER = ["failed", "unchecked", "warned", "passed", "ignored", "excluded"];

let run;
let rows;
let filters;
const view = { filter: "all", matches: [], start: 0, open: null };

load("index").then((index) => {
  if (!index) {
    byId("headline").textContent = "This review is incomplete";
    byId("lead").textContent = "The verification did not finish, or the folder “data” is missing or not yours to read.";
    return;
  }
  run = index.run;
  rows = readRows(index.rows);
  filters = makeFilters();
  showVerdict();
  showTotals();
  showKinds();
  showMethod();
  listen();
  select("all");
  byId("result").hidden = false;
  openFromAddress();
});

function readRows(stored) {
  const byStatus = new Map(ORDER.map((status) => [status, []]));
  stored.forEach(([name, status, pages, marks, redactions, restricted, problems, warnings], index) => {
    const shown = status === "passed" && warnings.length > 0 ? "warned" : status;
    byStatus.get(shown).push({ index, name, status, shown, pages, marks, redactions, restricted, problems, warnings });
  });
  const gravity = (row) => run.problems.findIndex((kind) => row.problems.includes(kind.code));
  for (const row of byStatus.get("failed")) row.gravity = gravity(row);
  byStatus.get("failed").sort((one, other) => one.gravity - other.gravity);
  return [...byStatus.values()].flat();
}

/** Each has a label and a test. Those of a kind of finding get a button only while they are chosen. */
function makeFilters() {
  const made = new Map([
    ["all", { label: "All", test: () => true }],
    ["failed", { label: "Failed", test: (row) => row.problems.length > 0 }],
    ["warned", { label: "Warned", test: (row) => row.warnings.length > 0 }],
    ["redacted", { label: "Redacted", test: (row) => row.redactions > 0 }],
    ["restricted", { label: "Restricted marks", test: (row) => row.restricted > 0 }],
    ["clean", { label: "Clean", test: (row) => row.shown === "passed" }],
    ["pictured", { label: "With pictures", test: (row) => row.index in run.pictures }],
    ["left", { label: "Not converted", isKind: true, test: (row) => ["ignored", "excluded"].includes(row.status) }],
  ]);
  for (const list of ["problems", "warnings"]) {
    for (const { code, title } of run[list]) {
      made.set(`${list}:${code}`, { label: title, isKind: true, test: (row) => row[list].includes(code) });
    }
  }
  for (const [name, filter] of made) {
    const count = !filter.isKind && formatted(rows.reduce((sum, row) => sum + filter.test(row), 0));
    filter.button = element("button", "chip", filter.label, element("span", "", count || "×"));
    filter.button.dataset.filter = name;
    filter.button.onclick = () => {
      select(filter.isKind ? "all" : name);
      if (filter.isKind) byId("search").focus();
    };
    byId("filters").append(filter.button);
  }
  return made;
}

function showVerdict() {
  const { passed, failed, unchecked, documents } = run.totals;
  const all = passed + failed + unchecked;
  const noun = all === documents ? "document" : "file";
  const troubled = failed + unchecked;
  let headline = `All ${counted(all, noun)} came over`;
  if (all === 0) headline = "There was nothing to verify";
  else if (all === 1) headline = troubled ? `The ${noun} needs attention` : `The ${noun} came over`;
  else if (troubled) headline = `${formatted(troubled)} of ${counted(all, noun)} ${troubled === 1 ? "needs" : "need"} attention`;
  const status = failed > 0 ? "failed" : run.passed && all > 0 ? "passed" : "unchecked";
  byId("verdict").className = status;
  byId("headline").textContent = headline;
  document.title = `${headline} · Migration review`;
  const advice = troubled > 0 ? " Keep the originals of those that did not pass." : "";
  const scope = run.totals.partial ? " Only the documents on a list were compared." : "";
  const path = (text) => element("bdi", "path", text);
  byId("lead").append(path(run.input), ` was compared with the ${run.format} output in `, path(run.output), `.${scope}${advice}`);
  const format = { dateStyle: "long", timeStyle: "short" };
  byId("date").textContent = new Date(run.started * 1000).toLocaleString("en-GB", format);
}

function showTotals() {
  const counts = new Map(ORDER.map((status) => [status, 0]));
  for (const row of rows) counts.set(row.shown, counts.get(row.shown) + 1);
  const shares = [
    ["passed", "passed"],
    ["warned", "passed with a warning"],
    ["unchecked", "not fully checked"],
    ["failed", "failed"],
  ];
  for (const [status, words] of shares.filter(([status]) => counts.get(status) > 0)) {
    const share = element("span", status);
    share.style.flexGrow = counts.get(status);
    byId("bar").append(share);
    byId("legend").append(element("li", status, element("strong", "", formatted(counts.get(status))), ` ${words}`));
  }
  const { pages, marks, redactions, properties, profiles } = run.totals.checked;
  const figures = [
    [pages, "Pages", "the same as their source"],
    [marks, "Marks", "there, in their place"],
    [redactions, "Redactions", "with nothing left under them"],
    [properties + profiles, "Properties", "and colour profiles arrived"],
  ];
  for (const [number, name, words] of figures) {
    const parts = [element("dt", "", name), element("dd", "figure", formatted(number)), element("dd", "", words)];
    byId("figures").append(element("div", "", ...parts));
  }
}

function showKinds() {
  const item = (filter, status, { count, title, advice, code }) => {
    const words = element("span", "words", element("strong", "", title), element("span", "", advice));
    const button = element("button", `kind ${status}`, element("span", "count", formatted(count)), words);
    button.dataset.filter = filter;
    if (code) button.title = code;
    button.onclick = () => {
      byId("search").value = "";
      select(filter);
      byId("documents").scrollIntoView();
      byId("rows").querySelector("button")?.focus({ preventScroll: true });
    };
    return element("li", "", button);
  };
  const status = (kind) => (kind.code.endsWith("-unchecked") ? "unchecked" : "failed");
  const problems = run.problems.map((kind) => item(`problems:${kind.code}`, status(kind), kind));
  const warnings = run.warnings.map((kind) => item(`warnings:${kind.code}`, "warned", kind));
  const left = run.totals.ignored + run.totals.excluded;
  if (left > 0) {
    const advice = "They are of other kinds, or were excluded. The originals are the only copies.";
    warnings.unshift(item("left", "ignored", { count: left, title: "Files were not converted", advice }));
  }
  for (const [id, items] of [["problems", problems], ["warnings", warnings]]) {
    const list = byId(id).querySelector("ul");
    byId(id).hidden = items.length === 0;
    list.append(...items);
    // Paper has room for the gravest only.
    const unprinted = items.slice(id === "problems" ? 12 : 6);
    unprinted.forEach((extra) => extra.classList.add("unprinted"));
    if (unprinted.length) list.append(element("li", "printed", `And ${counted(unprinted.length, "more kind")}.`));
  }
}

function showMethod() {
  byId("method").textContent =
    `annokit ${run.version} read each source and its output, and compared their pages, pixels, marks, redactions and properties. ` +
    `Pictures are drawn from the outputs, for the documents with problems and for ${formatted(run.sample)} of the others (seed ${run.seed}).`;
  const quoted = (word) => (/^[\w./=:,-]+$/.test(word) ? word : JSON.stringify(word));
  byId("command").textContent = ["annokit", ...run.arguments].map(quoted).join(" ");
}

/** Letter case and accents do not count. */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function select(name) {
  view.filter = name;
  for (const [other, filter] of filters) {
    filter.button.ariaPressed = String(other === name);
    filter.button.hidden = Boolean(filter.isKind) && other !== name;
  }
  const words = folded(byId("search").value).split(/\s+/).filter(Boolean);
  const hasWords = (row) => words.every((word) => (row.folded ??= folded(row.name)).includes(word));
  const { test } = filters.get(name);
  view.matches = rows.filter((row) => test(row) && hasWords(row));
  showPage(0);
}

function showPage(start) {
  const { length } = view.matches;
  const end = Math.min(start + PAGE_LENGTH, length);
  view.start = start;
  byId("rows").replaceChildren(...view.matches.slice(start, end).map(listItem));
  byId("position").textContent = length ? `${formatted(start + 1)}–${formatted(end)} of ${formatted(length)}` : "Nothing matches.";
  byId("earlier").disabled = start === 0;
  byId("later").disabled = end === length;
}

function listItem(row) {
  const list = row.problems.length ? "problems" : "warnings";
  const gravest = run[list].find((kind) => row[list].includes(kind.code));
  const others = row[list].length > 1 && element("span", "tag", `+${row[list].length - 1}`);
  const cut = row.name.lastIndexOf("/") + 1;
  const name = element("bdi", "", element("span", "folder", row.name.slice(0, cut)), row.name.slice(cut));
  const tags = [
    row.redactions > 0 && element("span", "tag", "redacted"),
    row.restricted > 0 && element("span", "tag", "restricted"),
  ];
  const figure = (number, noun) => {
    const cell = element("span", "figure", number ? formatted(number) : "–");
    cell.ariaLabel = `${counted(number, noun)} right`;
    return cell;
  };
  const button = element(
    "button",
    "row",
    element("span", "", badge(row.shown)),
    element("span", "name", name, ...tags),
    element("span", "finding", gravest?.title, others),
    figure(row.pages, "page"),
    figure(row.marks, "mark"),
  );
  button.dataset.index = row.index;
  button.onclick = () => openDocument(row);
  return element("li", "", button);
}

async function openDocument(row) {
  view.open = row;
  const batch = await load(String(Math.floor(row.index / run.batch)));
  // Another may have been asked for in the meantime.
  if (view.open !== row) return;
  if (!batch) {
    byId("position").textContent = "A file of this review is missing from its folder “data”.";
    return;
  }
  showDocument(run, row, batch[row.index % run.batch]);
  const position = view.matches.indexOf(row);
  byId("document-earlier").disabled = position <= 0;
  byId("document-later").disabled = position === view.matches.length - 1;
  history.replaceState(null, "", `#document-${row.index}`);
  if (!byId("document").open) byId("document").showModal();
  byId("document-name").focus();
}

/** An address can name a document, so that one can be pointed out to a colleague. */
function openFromAddress() {
  const index = location.hash.match(/^#document-(\d+)$/)?.[1];
  const row = index && rows.find((row) => row.index === Number(index));
  if (row) openDocument(row);
}

function step(by) {
  const row = view.matches[view.matches.indexOf(view.open) + by];
  if (row) openDocument(row);
}

function turnPage(by) {
  const start = view.start + by * PAGE_LENGTH;
  if (start >= 0 && start < view.matches.length) showPage(start);
}

/** Back in the list, the document that was last seen has the focus. */
function returnToList() {
  const position = Math.max(view.matches.indexOf(view.open), 0);
  view.open = null;
  history.replaceState(null, "", location.pathname);
  showPage(position - (position % PAGE_LENGTH));
  byId("rows").querySelectorAll("button")[position % PAGE_LENGTH]?.focus();
}

function listen() {
  byId("search").oninput = () => select(view.filter);
  byId("earlier").onclick = () => turnPage(-1);
  byId("later").onclick = () => turnPage(1);
  byId("document-earlier").onclick = () => step(-1);
  byId("document-later").onclick = () => step(1);
  const dialog = byId("document");
  byId("document-close").onclick = () => dialog.close();
  dialog.onclick = (event) => event.target === dialog && dialog.close();
  dialog.onclose = returnToList;
  window.onhashchange = openFromAddress;
  document.onkeydown = (event) => {
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
    if (isPlain && press(event.key)) event.preventDefault();
  };
}

/** Returns whether the key meant something. */
function press(key) {
  const sideways = { ArrowLeft: -1, ArrowRight: 1 }[key];
  const down = { ArrowUp: -1, ArrowDown: 1 }[key];
  if (byId("document").open) {
    if (sideways) step(sideways);
    return Boolean(sideways);
  }
  const search = byId("search");
  const buttons = [...byId("rows").querySelectorAll("button")];
  const position = buttons.indexOf(document.activeElement);
  if (document.activeElement === search) {
    if (key !== "ArrowDown" && key !== "Enter") return false;
    buttons[0]?.focus();
  } else if (key === "/") {
    search.focus();
    search.select();
  } else if (position >= 0 && down) {
    (position + down < 0 ? search : buttons[position + down])?.focus();
  } else if (position >= 0 && sideways) {
    turnPage(sideways);
    byId("rows").querySelector("button").focus();
  } else {
    return false;
  }
  return true;
}
