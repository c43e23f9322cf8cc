// Carries the outbox's events to the server. It loads later than the page's first buttons.

export default function ({ setStateValue }) {
  window.postscenSend = (events) => setStateValue("events", events);
  window.postscenOutbox?.sendWaiting();
}
