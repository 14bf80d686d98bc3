// Deno trusts only its own list of certificate authorities, which lacks an organisation's.
import { isFile, listFolder } from "../../base/files.ts";
import { join } from "../../base/paths.ts";

const CERTIFICATE = /-----BEGIN CERTIFICATE-----[\sA-Za-z\d+/=]+-----END CERTIFICATE-----/g;

/** In PEM: the system's authorities, and those that OpenSSL's variables name. */
export function trustedAuthorities(): string[] {
  const file = Deno.env.get("SSL_CERT_FILE");
  const folders = Deno.env.get("SSL_CERT_DIR")?.split(":").filter(Boolean) ?? [];
  const paths = [
    ...file ? [file] : [],
    ...folders.flatMap((folder) => orNone(() => listFolder(folder).map((it) => join(folder, it)))),
  ];
  const named = paths.flatMap((path) =>
    orNone(() => isFile(path) ? Deno.readTextFileSync(path).match(CERTIFICATE) ?? [] : [])
  );
  const system = orNone(() => process.getBuiltinModule("node:tls").getCACertificates("system"));
  return [...new Set([...system, ...named])];
}

/** As in OpenSSL, what cannot be read adds nothing, and matters only if a server needs it. */
function orNone(read: () => string[]): string[] {
  try {
    return read();
  } catch {
    return [];
  }
}
