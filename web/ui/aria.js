/** Firefox before 119 has no properties such as ariaLabel for the ARIA attributes. The build puts this in every page. */

const names = "Atomic Busy Checked Current Description Disabled Expanded HasPopup Hidden Invalid Label Level Live Modal Orientation Pressed Selected Sort ValueMax ValueMin ValueNow ValueText";

for (const property of ["role", ...names.split(" ").map((name) => `aria${name}`)]) {
  if (property in Element.prototype) continue;
  const attribute = property.replace("aria", "aria-").toLowerCase();
  Object.defineProperty(Element.prototype, property, {
    configurable: true,
    get() {
      return this.getAttribute(attribute);
    },
    set(value) {
      if (value == null) this.removeAttribute(attribute);
      else this.setAttribute(attribute, value);
    },
  });
}
