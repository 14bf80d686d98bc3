// Runs a line, and kills itself just before its nth call that changes the disk.
import { open } from "../../mod.ts";
import { interceptDisk } from "./faults.ts";

const [mapset, folder, line, fatalCall] = Deno.args;
const gis = await open(mapset, { folder });
let calls = 0;
interceptDisk(() => calls++ === Number(fatalCall) && Deno.kill(Deno.pid, "SIGKILL"));
await gis.exec(line);
