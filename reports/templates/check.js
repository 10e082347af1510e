// Adds filters, and keeps a finding and its box in step. The report reads, and its links work, without this.
"use strict";

const all = (root, selector) => [...root.querySelectorAll(selector)];
const wordsIn = (input) => input.value.toLowerCase().split(/\s+/).filter(Boolean);
const holds = (text, words) => words.every((word) => text.toLowerCase().includes(word));
const targetOf = (link) => document.getElementById(link.hash.slice(1));

function filterFindings(file) {
  const tools = file.querySelector(".tools");
  const words = wordsIn(tools.querySelector("input"));
  const profile = tools.querySelector("select")?.value;
  const off = all(tools, "[aria-pressed=false]").map((button) => button.value);
  for (const section of all(file, ".severity")) {
    for (const rule of all(section, ".rule")) {
      const isWanted =
        !off.includes(section.dataset.severity) && (!profile || rule.dataset.profiles.split(" ").includes(profile));
      const advice = all(rule, ".advice dd").map((part) => part.textContent).join(" ");
      for (const finding of all(rule, ".finding")) {
        finding.hidden = !(isWanted && holds(`${finding.textContent} ${advice}`, words));
      }
      rule.hidden = !rule.querySelector(".finding:not([hidden])");
    }
    section.hidden = !section.querySelector(".rule:not([hidden])");
  }
  for (const mark of all(file, ".mark")) mark.hidden = targetOf(mark).hidden;
  const total = all(file, ".finding").length;
  const shown = all(file, ".finding:not([hidden])").length;
  file.querySelector(".matches").textContent = shown < total ? `Showing ${shown} of ${total} findings` : "";
}

function filterFiles(index) {
  const words = wordsIn(index.querySelector("input"));
  const status = index.querySelector("select").value;
  for (const row of all(index, "tbody tr")) {
    row.hidden = Boolean(status && row.dataset.status !== status) || !holds(row.textContent, words);
    targetOf(row.querySelector("a")).hidden = row.hidden;
  }
}

function choose(...elements) {
  for (const element of all(document, ".chosen")) element.classList.remove("chosen");
  for (const element of elements) element.classList.add("chosen");
}

// Beside the findings, only the pages scroll, so that the reader keeps their place. Elsewhere the link is followed.
function showPlace(event, link) {
  const place = targetOf(link);
  const pages = place.closest(".pages");
  choose(place, link.closest(".finding"));
  if (getComputedStyle(pages).position !== "sticky") return;
  event.preventDefault();
  const frame = pages.getBoundingClientRect();
  pages.scrollTop += place.closest(".page").getBoundingClientRect().top - frame.top - 12;
  place.scrollIntoView({ block: "nearest" });
}

document.body.classList.add("scripted");

for (const tools of all(document, ".tools")) {
  const file = tools.closest(".file");
  const filter = () => (file ? filterFindings(file) : filterFiles(tools.closest("#index")));
  tools.hidden = false;
  tools.addEventListener("input", filter);
  for (const button of all(tools, "button")) {
    button.addEventListener("click", () => {
      button.setAttribute("aria-pressed", button.getAttribute("aria-pressed") === "false");
      filter();
    });
  }
}

document.addEventListener("click", (event) => {
  const mark = event.target.closest(".mark");
  const finding = event.target.closest(".finding");
  if (mark) {
    event.preventDefault();
    choose(mark, targetOf(mark));
    targetOf(mark).scrollIntoView({ block: "nearest" });
    targetOf(mark).focus({ preventScroll: true });
  } else if (finding && !event.target.closest("summary")) {
    const link = event.target.closest("a");
    if (link) showPlace(event, link);
    else if (getSelection().isCollapsed) (event.target.closest("li")?.querySelector("a") ?? finding.querySelector("a"))?.click();
  }
});

let folded = [];
addEventListener("beforeprint", () => (folded = all(document, "details:not([open])")).forEach((part) => (part.open = true)));
addEventListener("afterprint", () => folded.forEach((part) => (part.open = false)));
