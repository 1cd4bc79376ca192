"""Makes the pyosys wheel behave as `yosys -s SCRIPT`. Usage: run_yosys.py WHEEL_FOLDER SCRIPT"""

import ctypes
import os
import signal
import sys

folder, script = sys.argv[1:]
sys.path.insert(0, folder)
# Python's own handlers would wait for the running pass to return.
signal.signal(signal.SIGINT, signal.SIG_DFL)
signal.signal(signal.SIGPIPE, signal.SIG_DFL)

from pyosys import libyosys

# An error in a pass prints "ERROR: ..." and ends the process with status 1.
libyosys.Pass.call(libyosys.Design(), ["script", script])
ctypes.CDLL(None).fflush(None)
os._exit(0)
