/** Whether a file holds S-parameters, a result or a netlist, from its first bytes in any encoding. */
export function kindOfFile(bytes: Uint8Array): "data" | "result" | "netlist" {
  const head = String.fromCharCode.apply(null, bytes.subarray(0, 2048) as never).replace(/[^\t-~]/g, "");
  if (/^\s*\{/.test(head)) return "result";
  return /^[ \t]*\.(subckt|param)\s/im.test(head) ? "netlist" : "data";
}
