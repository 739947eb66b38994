// Unpacks three.js and the scene from this page, and ties the 3D view to the page's slider.
function unpacked(id) {
  const text = atob(document.getElementById(id).textContent), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

const element = document.getElementById("solid"), slider = document.getElementById("phase");
const PAPER_PICTURE = [480, 360];

// The report shows either the solids or the section through the teeth.
function showTab(id) {
  for (const button of document.querySelectorAll(".tabs button")) {
    button.ariaPressed = String(button.value === id);
    document.getElementById(button.value).hidden = button.value !== id;
  }
}

// The address holds the step, so that a reload or a link comes back to it.
function followSteps(viewer) {
  const items = [...document.querySelectorAll("#steps li")];
  const showAddressed = () => {
    const number = Number(location.hash.match(/^#step-(\d+)$/)?.[1]);
    if (!items[number - 1]) return;
    showTab("solid");
    viewer.showStep(number);
  };
  element.addEventListener("step", ({detail}) => {
    items.forEach((item, index) => item.classList.toggle("chosen", index + 1 === detail));
    items[detail - 1]?.scrollIntoView({block: "nearest"});
    if (detail || location.hash.startsWith("#step-")) history.replaceState(null, "", detail ? `#step-${detail}` : "#");
  });
  addEventListener("hashchange", showAddressed);
  for (const item of items) item.addEventListener("click", () => item.classList.contains("chosen") && showAddressed());
  addEventListener("beforeprint", () => {
    if (items[0].querySelector("canvas")) return;
    viewer.stepPictures(...PAPER_PICTURE).forEach((picture, index) => items[index].prepend(picture));
  });
  showAddressed();
}

const source = new Blob([await unpacked("three")], {type: "text/javascript"});
const viewer = Viewer.in(element, await import(URL.createObjectURL(source)), {Stage, placement});
if (viewer) {
  document.querySelector(".tabs")?.removeAttribute("hidden");
  document.querySelector(".tabs")?.addEventListener("click", ({target}) => target.value && showTab(target.value));
  showTab("solid");
  viewer.turn(slider.valueAsNumber);
  viewer.show(readScene(await unpacked("scene")));
  linkLists(element, document);
  if (document.getElementById("steps")) followSteps(viewer);
  document.addEventListener("turned", () => viewer.turn(slider.valueAsNumber));
  document.getElementById("worst")?.addEventListener("click", () => viewer.goToWorst());
  document.getElementById("whole").addEventListener("click", () => viewer.reset());
}
document.getElementById("flat").hidden = Boolean(viewer);
document.body.dataset.ready = "";
