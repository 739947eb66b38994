// Two designs side by side: each is named by the keys in which they differ, over one table.
import {make, tableRow} from "./asking.js";

const MOST_IN_A_NAME = 3;

export function showDifferences(table, designs, panels) {
  table.hidden = designs.length < 2;
  if (table.hidden) return panels.forEach((panel) => { panel.label.data = ""; });
  const given = designs.map(({type, keys}) => ({type, ...keys}));
  const taken = (index, key) => given[index][key] || panels[index].resolved[key] || "open";
  const differing = Object.keys({...given[0], ...given[1]}).filter((key) => taken(0, key) !== taken(1, key));
  const naming = differing.includes("type") ? ["type"] : differing.slice(0, MOST_IN_A_NAME);
  const names = designs.map((_, index) => naming.map((key) => `${key} = ${taken(index, key)}`).join(", "));
  names.forEach((name, index) => { panels[index].label.data = name && `${name}: `; });
  const [one, other] = panels.map((panel) => panel.outcome);
  const outcomes = Object.keys({...one, ...other}).filter((name) => one[name] !== other[name]);
  const headings = differing.length ? ["What differs", ...names] : ["Nothing differs yet. Change a key."];
  table.replaceChildren(
    make("thead", {}, make("tr", {}, ...headings.map((text) => make("th", {}, text)))),
    ...differing.filter((key) => !naming.includes(key)).map((key) => tableRow(make("code", {}, key), taken(0, key), taken(1, key))),
    ...outcomes.map((name) => tableRow(name, one[name] ?? "", other[name] ?? "")));
}
