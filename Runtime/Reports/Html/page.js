// Selects one step at a time, through all runs in page order, and shows its state in the heads of its lanes.
(() => {
  const steps = [...document.querySelectorAll(".step")];
  if (steps.length === 0) return;
  let selected = 0;

  // Every change records both values, so a state is the start with the changes up to there.
  function showState(step) {
    const run = step.closest(".run");
    const fields = new Map([...run.querySelectorAll(".heads [data-field]")].map(field => [field.dataset.field, field]));
    const show = (change, value) => {
      fields.get(change.dataset.sets).querySelector("dd").textContent = change.querySelector(value).textContent;
    };
    const changes = [...run.querySelectorAll("[data-sets]")];
    const isLater = change => !step.contains(change) && step.compareDocumentPosition(change) & Node.DOCUMENT_POSITION_FOLLOWING;
    changes.filter(isLater).reverse().forEach(change => show(change, "del"));
    changes.filter(change => !isLater(change)).forEach(change => show(change, "ins"));

    fields.forEach(field => field.classList.remove("changed"));
    step.querySelectorAll("[data-sets]").forEach(change => fields.get(change.dataset.sets).classList.add("changed"));
  }

  function select(index, scrolls = true) {
    steps[selected].removeAttribute("aria-current");
    selected = Math.max(0, Math.min(steps.length - 1, index));
    const step = steps[selected];
    const run = step.closest(".run");
    step.setAttribute("aria-current", "step");
    showState(step);

    const last = [...run.querySelectorAll(".step")].pop().dataset.step;
    const place = step.dataset.step === undefined ? "Steps left out" : `Step ${step.dataset.step} of ${last}`;
    document.getElementById("position").textContent = run.closest(".branch") ? `${place}, in a branch` : place;
    if (scrolls) {
      step.style.scrollMarginTop = `${run.querySelector(".heads:not(.tall)")?.offsetHeight ?? 0}px`;
      step.querySelector(".async")?.scrollIntoView({ block: "nearest", inline: "nearest" });
      step.scrollIntoView({ block: "nearest" });
    }
  }

  // Heads that would cover most of the window scroll away with their run.
  function releaseTallHeads() {
    for (const heads of document.querySelectorAll(".heads"))
      heads.classList.toggle("tall", heads.offsetHeight > innerHeight / 2);
  }

  const violation = () => steps.indexOf(document.getElementById("violation"));
  const targets = {
    ArrowRight: () => selected + 1,
    ArrowDown: () => selected + 1,
    ArrowLeft: () => selected - 1,
    ArrowUp: () => selected - 1,
    Home: () => 0,
    End: () => steps.length - 1,
    v: violation,
    V: violation,
  };
  document.addEventListener("keydown", event => {
    if (!targets[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    select(targets[event.key]());
  });
  document.getElementById("back").addEventListener("click", () => select(selected - 1));
  document.getElementById("forward").addEventListener("click", () => select(selected + 1));
  document.querySelectorAll("#jump, a[href='#violation']").forEach(control => control.addEventListener("click", event => {
    event.preventDefault();
    select(violation());
  }));
  addEventListener("resize", releaseTallHeads);
  releaseTallHeads();
  steps.forEach((step, index) => step.addEventListener("click", () => select(index, false)));
  document.querySelector("nav").hidden = false;
  select(0, false);
})();
