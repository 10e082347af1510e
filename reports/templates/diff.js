"use strict";
const tools = document.querySelector(".tools");
const modes = [...tools.querySelectorAll("[data-mode]")];
const steps = [...document.querySelectorAll(".step")];
const counter = tools.querySelector("output");
let current = -1;

function showMode(button) {
  document.body.dataset.view = button.dataset.mode;
  for (const mode of modes) mode.setAttribute("aria-pressed", mode === button);
}

function select(index) {
  current = (index + steps.length) % steps.length;
  const step = steps[current];
  for (const marked of document.querySelectorAll(".current")) marked.classList.remove("current");
  const marks = document.querySelectorAll(`[data-change="${step.id}"]`);
  for (const marked of [step, ...marks]) marked.classList.add("current");
  counter.textContent = `${current + 1} of ${steps.length}`;
  step.focus({ preventScroll: true });
  step.closest(".page").querySelector(".views")?.scrollIntoView({ block: "nearest" });
  step.scrollIntoView({ block: "nearest" });
}

function move(by) {
  if (steps.length) select(current < 0 && by < 0 ? -1 : current + by);
}

document.addEventListener("click", ({ target }) => {
  const { mode, step, change } = target.dataset;
  const chosen = change ? document.getElementById(change) : target.closest("li.step");
  if (mode) showMode(target);
  else if (step) move(Number(step));
  else if (chosen) select(steps.indexOf(chosen));
});

document.addEventListener("input", ({ target }) => {
  target.closest(".wipe").style.setProperty("--split", `${target.value}%`);
});

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const by = { n: 1, j: 1, p: -1, k: -1 }[event.key];
  if (by) move(by);
  else if (modes[event.key - 1]) showMode(modes[event.key - 1]);
});

counter.textContent = `${steps.length} ${steps.length === 1 ? "change" : "changes"}`;
tools.hidden = steps.length === 0;
tools.querySelector(".modes").hidden = !document.querySelector(".views");
