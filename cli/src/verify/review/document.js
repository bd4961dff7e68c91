// One document's pages, marks and findings.
//
// Names and texts come from files that anyone may have written. They only ever become text nodes, never markup.
"use strict";

/** Each file under data/ adds itself to this. */
const annokitData = {};

const STATUS_NAMES = {
  passed: "Passed",
  warned: "Warning",
  failed: "Failed",
  unchecked: "Not checked",
  ignored: "No output",
  excluded: "Excluded",
};

const byId = (id) => document.getElementById(id);
const formatted = (number) => number.toLocaleString("en");
const counted = (number, one, many = one + "s") => `${formatted(number)} ${number === 1 ? one : many}`;
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** A new element. Children that are strings become text, and those that are false or null are left out. */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter(Boolean));
  return made;
}

function badge(status) {
  return element("span", `badge ${status}`, STATUS_NAMES[status]);
}

/** Resolves to the content of a file under data/, or to undefined if it is missing. */
function load(name) {
  if (name in annokitData) return Promise.resolve(annokitData[name]);
  return new Promise((resolve) => {
    const script = document.createElement("script");
    script.src = `data/${name}.js`;
    script.onload = script.onerror = () => resolve(annokitData[name]);
    document.head.append(script);
  });
}

/** Fills the dialog. `row` is from the index, and `details` from the document's batch. */
function showDocument(run, row, details) {
  const facts = [
    row.pages > 0 && `${counted(row.pages, "page")} right`,
    row.marks > 0 && `${counted(row.marks, "mark")} right`,
    row.redactions > 0 && counted(row.redactions, "redaction"),
    row.restricted > 0 && counted(row.restricted, "restricted mark"),
  ];
  byId("document-status").replaceChildren(badge(row.shown), facts.filter(Boolean).join(" · "));
  byId("document-name").textContent = row.name;

  const link = byId("document-link");
  link.hidden = !details.link;
  link.href = details.link ?? "";
  link.textContent = details.kind === "document" ? `Open the ${run.format}` : "Open the file";
  link.classList.toggle("primary", !details.withheld);

  const pictures = run.pictures[row.index] ?? [];
  const pins = new Map();
  const figures = pictures.map((picture) => figure(row, picture, details, pins));
  byId("document-pages").replaceChildren(...(figures.length ? figures : [withoutPictures(row, details)]));
  const sections = [
    findings("What differs", "failed", details.differences),
    findings("What could not be checked", "unchecked", details.unchecked),
    findings("Warnings", "warned", details.warnings),
    row.status === "passed" && allHolds(details),
    markList(details, pins),
  ];
  byId("document-facts").replaceChildren(...sections.filter(Boolean));
  for (const id of ["document-body", "document-pages", "document-facts"]) byId(id).scrollTop = 0;
}

const keyOf = (page, number) => `${page}.${number}`;

function faultyMarks(details) {
  const all = [...details.differences.first, ...details.unchecked.first];
  return new Set(all.filter((finding) => finding.mark).map((finding) => keyOf(finding.page, finding.mark)));
}

/** A page with a numbered frame round each mark's place. The frames are added to `pins`. */
function figure(row, [page, width, height], details, pins) {
  const image = element("img");
  image.src = `pages/${row.index}-${page}.png`;
  image.alt = `Page ${page} of the output`;
  image.width = width;
  image.height = height;
  const sheet = element("div", "sheet", image);
  const faulty = faultyMarks(details);
  for (const mark of details.marks.first.filter((mark) => mark.page === page && mark.area)) {
    const key = keyOf(page, mark.number);
    const pin = element("span", faulty.has(key) ? "pin faulty" : "pin", element("b", "", String(mark.number)));
    ["left", "top", "width", "height"].forEach((side, at) => (pin.style[side] = `${mark.area[at] * 100}%`));
    pin.ariaHidden = "true";
    pins.set(key, pin);
    sheet.append(pin);
  }
  const differs = details.differences.first.some((finding) => finding.page === page);
  return element("figure", "", sheet, element("figcaption", "", `Page ${page}`, differs && element("em", "", "differs")));
}

function withoutPictures(row, details) {
  let title = "No pictures";
  let reason = "The output’s pages could not be drawn.";
  if (details.withheld) {
    title = "The pages are not shown";
    reason = "The output may show something that the original hides. Open it only if you may see all of that.";
  } else if (row.status === "ignored" || row.status === "excluded") {
    reason = "This file was not converted, so there is nothing to compare.";
  } else if (details.kind !== "document") {
    reason = "This file is not the output of a document.";
  } else if (!details.link) {
    reason = "There is no output to draw them from.";
  } else if (row.status === "passed") {
    title = "Not in the sample";
    reason = "It was checked as fully as the others. Only a sample of the documents that pass is drawn.";
  }
  const className = details.withheld ? "blank withheld" : "blank";
  return element("div", className, element("span", "icon"), element("h3", "", title), element("p", "", reason));
}

function more(list, noun) {
  const rest = list.count - list.first.length;
  return rest > 0 && element("p", "more", `And ${counted(rest, noun)} more.`);
}

function findings(title, status, list) {
  if (list.count === 0) return null;
  const item = (finding) => {
    const place = [finding.page && `page ${finding.page}`, finding.mark && `mark ${finding.mark}`];
    const where = capitalised(place.filter(Boolean).join(", ")) || "Whole document";
    const head = element("span", "place", where, element("code", "", finding.code));
    return element("li", status, head, capitalised(finding.message));
  };
  const items = element("ul", "findings", ...list.first.map(item));
  return element("section", "", element("h3", "", title), items, more(list, "finding"));
}

function allHolds(details) {
  const text = details.kind === "copy" ? "The copy is the same as the file." : "The output agrees with its source in everything that is compared.";
  return element("section", "", element("ul", "findings", element("li", "passed", text)));
}

function markList(details, pins) {
  if (details.marks.count === 0) return null;
  const faulty = faultyMarks(details);
  const item = (mark) => {
    const key = keyOf(mark.page, mark.number);
    const pin = pins.get(key);
    const head = element(
      "span",
      "head",
      element("strong", "", capitalised(mark.kind.replace("ocr-", "OCR "))),
      `page ${mark.page}`,
      mark.restricted && element("span", "tag", "restricted"),
      faulty.has(key) && element("span", "tag faulty", "differs"),
    );
    const text = mark.text === null ? element("span", "text unsaid", "Its text is not shown.") : mark.text && element("span", "text", mark.text);
    const number = element("b", faulty.has(key) ? "number faulty" : "number", String(mark.number));
    const line = element(pin ? "button" : "div", "mark", number, element("span", "", head, text));
    if (pin) {
      const light = (isLit) => () => pin.classList.toggle("lit", isLit);
      line.onfocus = line.onmouseenter = light(true);
      line.onblur = line.onmouseleave = light(false);
      line.onclick = () => pin.scrollIntoView({ block: "center" });
    }
    return element("li", "", line);
  };
  const items = element("ul", "marks", ...details.marks.first.map(item));
  return element("section", "", element("h3", "", `Marks (${formatted(details.marks.count)})`), items, more(details.marks, "mark"));
}
