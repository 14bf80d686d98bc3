// The executable behind each command on a program's PATH. It has a worker of the session run the
// command, and passes on its streams, status and signals. When that cannot be, it starts Sward itself.
//
// A call is a file in the session's private folder, named for the client's process id, with four
// FIFOs beside it. The client announces it on the queue, and then obeys the lines of `.reply`:
//
//   out, err   copy that FIFO to its own stream, until the worker closes it
//   in         copy its standard input to that FIFO
//   say TEXT   print a message
//   exit N, raise SIGNAL, alone   end so, or run the command as a process of its own
import { isFile } from "../../base/files.ts";
import { delimiter, join } from "../../base/paths.ts";
import { quoteWord, quoteWords } from "../../base/quote.ts";
import { selfCommand } from "../../session/self_command.ts";

/** Holds the process id of the session, a colon, and the folder of its calls. */
export const CALLS_VARIABLE = "SWARD_CALLS";
export const QUEUE = "open/queue";
export const FIFOS = ["reply", "in", "out", "err"] as const;

export interface Call {
  readonly words: readonly string[];
  readonly folder: string;
  readonly umask: number;
  readonly environment: ReadonlyMap<string, string>;
  /** For standard input, output and error. */
  readonly isTerminal: readonly boolean[];
}

export function ownProcessScript(): string {
  return `#!/bin/sh\nexec ${attachedCommand()}\n`;
}

/** Its variables start with `_sward`, so that they change none of the caller's. A locale is slow to load. */
export function clientScript(): string {
  const [cat, env, mkfifo] = ["cat", "env", "mkfifo"].map((it) => quoteWord(systemProgram(it)));
  return String.raw`#!/bin/sh
alone() { exec ${attachedCommand()}; }
# These names mean the caller's own streams.
case "$*" in */dev/fd/* | */dev/tty* | */proc/self/*) alone "$@" ;; esac
_sward_calls=$#{CALLS_VARIABLE#*:} _sward_terminals=
_sward_call=$_sward_calls/$$
for _sward_stream in 0 1 2; do [ -t $_sward_stream ] && _sward_terminals=$_sward_terminals$_sward_stream; done
{
  kill -0 "$#{CALLS_VARIABLE%%:*}" && {
    LC_ALL=C ${mkfifo} ${FIFOS.map((it) => `"$_sward_call.${it}"`).join(" ")} &
    { umask && printf '\0%s' "$_sward_terminals" "$PWD" $# "$#{0##*/}" "$@" '' && ${env} -0; } >"$_sward_call"
    _sward_status=$? && wait $! && [ $_sward_status = 0 ]
  }
} 2>/dev/null || alone "$@"

tell() { { echo "$$ $1" 1<>"$_sward_calls/${QUEUE}"; } 2>/dev/null; }
hear() {
  _sward_heard=$1
  tell "$1"
  [ "$_sward_verb" != out ] || kill $! 2>/dev/null
}
# In the background, since a shell hears no signal while it waits for the foreground.
copy() {
  LC_ALL=C ${cat} "$_sward_call.$_sward_verb" 9<&- &
  while _sward_heard= && wait $!; _sward_status=$?; [ "$_sward_heard" ] && [ $_sward_status -gt 128 ]; do :; done 2>/dev/null
}
converse() {
  _sward_verb=alone _sward_lost= _sward_feeder=
  tell call || return
  for _sward_signal in INT TERM HUP; do trap "hear SIG$_sward_signal" $_sward_signal; done
  while _sward_heard= _sward_verb=; do
    read -r _sward_verb _sward_rest <&9 || [ "$_sward_heard" ] || return
    # From the first line on, the reply ends if the session and its worker die.
    [ "$_sward_heard" ] || exec 8>&-
    case $_sward_verb in
    out) copy; case $_sward_status in 0 | 141) ;; *) _sward_lost=1 ;; esac ;;
    err) copy >&2 ;;
    in) { ${cat} 9<&- <&7 >"$_sward_call.in" 2>/dev/null & } 7<&0; _sward_feeder=$! ;;
    say) printf '%s\n' "$_sward_rest" >&2 ;;
    exit | raise | alone) return ;;
    esac
  done
}
converse 8<>"$_sward_call.reply" 9<"$_sward_call.reply"
trap - INT TERM HUP
[ -z "$_sward_feeder" ] || kill "$_sward_feeder" 2>/dev/null
case $_sward_verb in
alone) alone "$@" ;;
exit) exit "$#{_sward_lost:-$_sward_rest}" ;;
raise) kill -s "$#{_sward_rest#SIG}" $$ ;;
*) echo "ERROR: The session ended while $#{0##*/} was running." >&2 ;;
esac
exit 1
`.replaceAll("$#{", "${").replaceAll("CALLS_VARIABLE", CALLS_VARIABLE);
}

export function parseCall(text: string): Call {
  const [umask, terminals, folder, count, ...rest] = text.split("\0");
  const assignments = rest.splice(Number(count) + 1).filter(Boolean);
  return {
    words: rest,
    folder,
    umask: parseInt(umask, 8),
    environment: new Map(
      assignments.map((it) => /^([^=]*)=?(.*)/s.exec(it)!.slice(1) as [string, string]),
    ),
    isTerminal: [0, 1, 2].map((stream) => terminals.includes(`${stream}`)),
  };
}

/** Opens a FIFO without waiting for a reader. If it has none, writes fail. */
export function openForWriting(fifo: string): Deno.FsFile {
  using _reader = Deno.openSync(fifo, { read: true, write: true });
  return Deno.openSync(fifo, { write: true });
}

/** By its full path, since a script may change its PATH. */
export function systemProgram(name: string): string {
  return ["/usr/bin", "/bin", ...Deno.env.get("PATH")?.split(delimiter) ?? []]
    .map((folder) => join(folder, name)).find(isFile) ?? name;
}

function attachedCommand(): string {
  return `${quoteWords(selfCommand())} --attached "\${0##*/}" "$@"`;
}
