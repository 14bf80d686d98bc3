import { launch } from "./shell/launcher.ts";

Deno.exit(await launch(Deno.args));
