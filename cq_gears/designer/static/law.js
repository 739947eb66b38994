// A motion law as two small curves: the wheel's angle, and its speed over the pinion's.
const WIDTH = 150, HEIGHT = 64, TOP = 16, GAP = 12;

function drawn(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

// Both axes take in zero, so that a wheel that nearly stops looks so.
function chart(left, title, inputs, values, className) {
  const low = Math.min(0, ...values), span = Math.max(0, ...values) - low || 1, end = inputs.at(-1);
  const height = (value) => (TOP + HEIGHT * (1 - (value - low) / span)).toFixed(1);
  const points = inputs.map((angle, i) => `${(left + WIDTH * angle / end).toFixed(1)} ${height(values[i])}`);
  const foot = TOP + HEIGHT + 12;
  return [
    drawn("text", {x: left, y: 10}, title),
    drawn("path", {d: `M${left} ${TOP}v${HEIGHT}M${left} ${height(0)}h${WIDTH}`}),
    drawn("path", {class: className, d: `M${points.join("L")}`}),
    drawn("text", {x: left + WIDTH, y: foot, "text-anchor": "end"}, `pinion, 0 to ${end.toFixed(0)}°`),
  ];
}

export function lawPicture({input, output, speed}) {
  const [slowest, fastest] = [Math.min(...speed), Math.max(...speed)];
  const className = slowest > 0 ? "curve" : "curve backward";
  const range = `Speed: ${slowest.toFixed(2)} to ${fastest.toFixed(2)} times`;
  const box = `-1 0 ${2 * WIDTH + GAP + 2} ${TOP + HEIGHT + 16}`;
  const picture = drawn("svg", {class: "law", role: "img", "aria-label": range, viewBox: box});
  picture.append(
    ...chart(0, `Wheel's angle, to ${output.at(-1).toFixed(0)}°`, input, output, className),
    ...chart(WIDTH + GAP, range, input, speed, className));
  return picture;
}
