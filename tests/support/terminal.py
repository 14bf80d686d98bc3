"""Runs a program in a pseudo-terminal, and relays standard input and output to it."""

import fcntl
import os
import pty
import select
import struct
import sys
import termios

pid, master = pty.fork()
if pid == 0:
    fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", 40, 120, 0, 0))
    os.execvp(sys.argv[1], sys.argv[1:])
while True:
    ready = select.select([0, master], [], [])[0]
    source, target = (master, 1) if master in ready else (0, master)
    try:
        data = os.read(source, 65536)
    except OSError:
        break
    if not data:
        break
    os.write(target, data)
os.close(master)
sys.exit(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
