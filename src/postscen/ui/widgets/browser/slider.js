// Thumbs on one track. The line under it follows a drag without waiting for the server.

function newThumb(slider, key) {
  const input = document.createElement("input");
  Object.assign(input, { type: "range", key, sent: 0 });
  input.onpointerdown = () => (input.heldOn = slider.data.control);
  input.onpointerup = input.onpointercancel = () => setTimeout(() => (input.heldOn = null));
  input.oninput = () => {
    const { first, stops } = input.thumb;
    const step = Math.round(input.valueAsNumber / slider.step);
    const position = Math.min(Math.max(step - first, 0), stops.length - 1);
    input.stop = stops[position];
    input.value = input.stop.value;
    slider.reading.textContent = input.ariaValueText = input.stop.text;
  };
  input.onchange = () => {
    const moved = { row: key, text: String(input.stop.value) };
    input.sent = window.postscenOutbox.post(input.heldOn ?? slider.data.control, moved);
  };
  return slider.track.appendChild(input);
}

export default function ({ data, parentElement }) {
  const track = parentElement.querySelector(".track");
  const slider = (track.slider ??= { track, reading: parentElement.querySelector("output") });
  const inputs = new Map([...track.children].map((input) => [input.key, input]));
  const isBusy = (input) => input.heldOn || input.sent > data.handled;
  const isSame = slider.data?.control === data.control;
  if (isSame && [...inputs.values()].some(isBusy)) return;
  slider.data = data;
  slider.step = data.step;
  track.style.margin = `0 ${data.margins[1]}px 0 ${data.margins[0]}px`;
  slider.reading.style.marginLeft = `${data.margins[0]}px`;
  slider.reading.textContent = data.text;
  for (const thumb of data.thumbs) {
    const input = inputs.get(thumb.key) ?? newThumb(slider, thumb.key);
    inputs.delete(thumb.key);
    Object.assign(input, { thumb, min: 0, max: data.top, step: data.step, value: thumb.value });
    input.ariaLabel = thumb.label;
    input.ariaValueText = null;
  }
  for (const gone of inputs.values()) gone.remove();
}
