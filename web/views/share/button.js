import { h, icon, quietButton } from "../../ui/dom.js";
import { errorSlot } from "../../ui/notice.js";

/** @import { Shared } from "./snippets.js" */

/**
 * The Share button of a view. Its dialog is fetched when it is first pressed.
 * @param {() => Shared | Promise<Shared>} current What the view shows now.
 */
export function shareButton(current) {
  const problem = errorSlot();
  const open = () =>
    import("./dialog.js")
      .then(async ({ showShareDialog }) => showShareDialog(element, await current()))
      .then(problem.clear, problem.show);
  const press = quietButton([icon("share"), "Share"], open, { "aria-haspopup": "dialog" });
  const element = h("div", { class: "share" }, problem.element, press);
  return element;
}
