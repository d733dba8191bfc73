/** A fit file as an address of its own, so that a tag can carry it with no file to publish. */

const start = "data:application/gzip;base64,";

/** A fit takes a few thousand characters. The limit bounds what an address can unpack to. */
const longest = 100_000;

/** @param {object} file The contents of a fit file. */
export async function inlineAddress(file) {
  const packed = new Blob([JSON.stringify(file)]).stream().pipeThrough(new CompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  return start + btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** @param {string} address */
export const isInline = (address) => address.startsWith(start);

/**
 * The text of the fit file. It is not fetched, which a host's content security policy could forbid.
 * @param {string} address
 */
export async function inlineText(address) {
  try {
    const bytes = Uint8Array.from(atob(address.slice(start.length, longest)), (letter) => letter.charCodeAt(0));
    return await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  } catch (cause) {
    throw new Error("the fit in this address is damaged or cut short: copy the whole of it from Share again", { cause });
  }
}
