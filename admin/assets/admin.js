// Comfort only: every page works without this script.
"use strict";

// A picker's list follows its search box.
for (const box of document.querySelectorAll("input[data-source]")) {
  const list = document.getElementById(box.dataset.for);
  const name = box.name;
  const original = [...list.options];
  let chosen = list.selectedOptions[0];
  const status = document.createElement("small");
  status.setAttribute("role", "status");
  list.after(status);
  let timer;

  // What was chosen stays on offer, and chosen.
  const offer = (options) => {
    if (!options.some((option) => option.value === chosen.value)) options.splice(1, 0, chosen);
    list.replaceChildren(...options);
    list.value = chosen.value;
  };

  const fill = async (search) => {
    const response = await fetch(`${box.dataset.source}&q=${encodeURIComponent(search)}`);
    if (!response.ok) return;
    const { choices, more } = await response.json();
    if (search !== box.value.trim()) return;
    status.textContent = more ? "Many match; these are the first." : `Matches: ${choices.length}.`;
    if (choices.length === 0) return;
    offer([original[0], ...choices.map((c) => new Option(c.label, c.id))]);
    if (choices.length === 1) {
      list.value = choices[0].id;
      box.removeAttribute("name");
    }
  };

  // The search is sent to the server unless it has led to a choice here.
  list.addEventListener("change", () => {
    chosen = list.selectedOptions[0];
    box.removeAttribute("name");
  });
  box.addEventListener("input", () => {
    box.name = name;
    offer([...original]);
    status.textContent = "";
    clearTimeout(timer);
    const search = box.value.trim();
    if (search) timer = setTimeout(() => fill(search).catch(() => {}), 200);
  });
}

// On a phone the sections scroll sideways.
const sections = document.querySelector(".side nav");
const current = sections.querySelector("[aria-current]");
if (current) sections.scrollLeft = current.offsetLeft - (sections.clientWidth - current.offsetWidth) / 2;

document.querySelector("[aria-invalid]")?.focus();
