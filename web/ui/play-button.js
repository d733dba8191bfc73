import { fill, icon, iconButton } from "./dom.js";

/**
 * A button that offers to play while a film rests, and to pause while it runs.
 * @param {() => void} onPress
 */
export function playButton(onPress) {
  const element = iconButton("play", "Play", onPress);
  return {
    element,
    /** @param {boolean} playing */
    set(playing) {
      const label = playing ? "Pause" : "Play";
      // Replacing the icon under a finger would lose the press.
      if (element.title !== label) fill(element, icon(playing ? "pause" : "play"));
      element.title = element.ariaLabel = label;
    },
  };
}
