"""Runs a program in a pseudo-terminal of COLUMNS by ROWS, and prints all that it sent there."""

import fcntl
import os
import pty
import struct
import sys
import termios

columns, rows, *command = sys.argv[1:]
child, terminal = pty.fork()
if child == 0:
    fcntl.ioctl(1, termios.TIOCSWINSZ, struct.pack("HHHH", int(rows), int(columns), 0, 0))
    os.execvp(command[0], command)
try:
    while data := os.read(terminal, 65536):
        sys.stdout.buffer.write(data)
except OSError:  # Linux's way to say that the program has closed the terminal.
    pass
sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
