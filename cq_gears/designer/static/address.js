// The page's address holds its one or two designs, and the browser's history its changes.
const PREFIXES = ["", "b."];
const ONE_STEP_MILLISECONDS = 1000;  // keystrokes closer than this are undone together
let lastStep = {};

export function addressOf(designs) {
  const entries = designs.flatMap(({type, keys}, index) =>
    Object.entries({type, ...keys}).map(([key, text]) => [PREFIXES[index] + key, text]));
  return `#${new URLSearchParams(entries)}`;
}

// None on the start page.
export function readAddress() {
  const entries = [...new URLSearchParams(location.hash.slice(1))];
  const designs = PREFIXES.map((prefix) => {
    const own = entries.filter(([key]) => key.startsWith("b.") === Boolean(prefix));
    const {type, ...keys} = Object.fromEntries(own.map(([key, text]) => [key.slice(prefix.length), text]));
    return {type, keys};
  }).filter((design) => design.type);
  lastStep = {};
  if (designs.length) history.replaceState(history.state, "", addressOf(designs));
  return designs;
}

// Each change is a step, so that Back and Forward undo and redo it. `key` is the one that was typed in.
export function writeAddress(designs, key) {
  const address = addressOf(designs), time = performance.now();
  if (address === location.hash) return;
  const goesOn = key && lastStep.key === key && time - lastStep.time < ONE_STEP_MILLISECONDS;
  history[goesOn ? "replaceState" : "pushState"]({isChange: true}, "", address);
  lastStep = {key, time};
}
