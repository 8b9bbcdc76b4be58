/** Whether a file holds S-parameters, a result or a netlist, from its first bytes in any encoding. */
export function kindOfFile(bytes: Uint8Array): "data" | "result" | "netlist" {
  let head = "";
  for (const byte of bytes.subarray(0, 2048)) if (byte > 0 && byte < 128) head += String.fromCharCode(byte);
  if (/^\s*\{/.test(head)) return "result";
  return /^[ \t]*\.(subckt|param)\s/im.test(head) ? "netlist" : "data";
}
