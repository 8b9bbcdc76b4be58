/** Enough to tell a file's kind, and a whole netlist in UTF-16. */
const [HEAD, LONGEST_NETLIST] = [2048, 2 ** 21];

function plainText(bytes: Uint8Array, length: number): string {
  return new TextDecoder().decode(bytes.subarray(0, length)).replace(/[^\t-~]/g, "");
}

/** Whether a file holds S-parameters, a result or a netlist, from its first bytes in any encoding. */
export function kindOfFile(bytes: Uint8Array): "data" | "result" | "netlist" {
  const head = plainText(bytes, HEAD);
  if (/^\s*\{/.test(head)) return "result";
  // A vendor's netlist can open with pages of comments.
  const text = /^[ \t]*([*;$]|\/\/)/m.test(head) ? plainText(bytes, LONGEST_NETLIST) : head;
  return /^[ \t]*\.(subckt|param)\s/im.test(text) ? "netlist" : "data";
}
