// Empty messages to the kernel while a parameter's slider is dragged, so that its answers come sooner.
//
// Jupyter's server holds a small message back until the browser acknowledges the one before (Nagle's
// algorithm), and a browser with nothing to send waits 40 ms to do so. Any message acknowledges at once.

const MILLISECONDS = 11;
/** With no answer in this many beats, the delay is the kernel's, and more would only queue up there. */
const MOST_UNANSWERED = 4;

/**
 * @param {Element} canvas
 * @param {() => void} send
 * @param {AbortSignal} signal  Ends it.
 * @returns {() => void} What to call when the kernel answers.
 */
export function heartbeat(canvas, send, signal) {
  let [dragging, unanswered, timer, lastMove] = [false, 0, 0, 0];
  const beat = () => {
    timer = 0;
    if (signal.aborted || unanswered >= MOST_UNANSWERED) return;
    unanswered += 1;
    send();
    if (performance.now() - lastMove < 3 * MILLISECONDS) timer = setTimeout(beat, MILLISECONDS);
  };
  /** @param {PointerEvent} event */
  const pressed = ({ target }) => {
    const slider = target instanceof Element ? target.closest(".expconv-parameter") : null;
    dragging = slider?.closest(".expconv-frame")?.contains(canvas) ?? false;
    unanswered = 0;
  };
  /** @param {PointerEvent} event */
  const moved = ({ buttons }) => {
    if (!dragging || !buttons) return;
    lastMove = performance.now();
    timer ||= setTimeout(beat, MILLISECONDS);
  };
  window.addEventListener("pointerdown", pressed, { capture: true, signal });
  window.addEventListener("pointermove", moved, { capture: true, signal });
  return () => void (unanswered = 0);
}
