"""Makes the OpenROAD wheel behave as `openroad -exit -no_init SCRIPT`. Usage: run_openroad.py WHEEL_FOLDER SCRIPT"""

import ctypes
import os
import signal
import sys

folder, script = sys.argv[1:]
sys.path.insert(0, folder)
os.environ["TCL_LIBRARY"] = os.path.join(folder, "library")

import openroad

library = ctypes.CDLL(os.path.join(folder, "_openroadpy.so"))
# As at the start of any Tcl program, this takes the encoding of file names from the locale.
library.Tcl_FindExecutable(None)
tech = openroad.Tech()
design = openroad.Design(tech)
# Python's and OpenROAD's own handlers would let the script go on.
signal.signal(signal.SIGINT, signal.SIG_DFL)
signal.signal(signal.SIGPIPE, signal.SIG_DFL)
design.evalTclString("fconfigure stdout -buffering line")

# Commands such as initialize_floorplan look their design up in the interpreter, and crash if it is not there.
get_sta, get_interpreter = library._ZN3sta3Sta3staEv, library._ZN3sta3Sta9tclInterpEv
get_sta.restype = get_interpreter.restype = ctypes.c_void_p
interpreter = ctypes.c_void_p(get_interpreter(ctypes.c_void_p(get_sta())))
library.Tcl_SetAssocData(interpreter, b"design", None, ctypes.c_void_p(int(design.this)))


@ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int, ctypes.POINTER(ctypes.c_char_p))
def in_copy(_data: object, _interpreter: object, _count: int, words: list[bytes]) -> int:
    """The Tcl command `in_copy SCRIPT`: runs it in a copy of this process, and gives 1 if that went well, else 0."""
    ctypes.CDLL(None).fflush(None)
    try:
        child = os.fork()
        if child == 0:
            status = library.Tcl_Eval(interpreter, words[1])
            ctypes.CDLL(None).fflush(None)
            os._exit(status)
        succeeded = os.waitpid(child, 0)[1] == 0
    except OSError:
        succeeded = False
    library.Tcl_SetObjResult(interpreter, ctypes.c_void_p(library.Tcl_NewIntObj(int(succeeded))))
    return 0


library.Tcl_NewIntObj.restype = ctypes.c_void_p
library.Tcl_CreateCommand(interpreter, b"in_copy", in_copy, None, None)

TCL_GLOBAL_ONLY = 1
library.Tcl_SetVar2(interpreter, b"argv0", None, os.fsencode(script), TCL_GLOBAL_ONLY)

# evalTclString hides errors, so the script's outcome comes back as a value.
failed = design.evalTclString(
    r"""
    set ::script_failed [catch {source $::argv0} ::script_message]
    if {$::script_failed} {
      set ::script_trace $::errorInfo
      if {[regexp {.*\(file "([^\n]*)" line (\d+)\)} $::script_trace -> ::script_file ::script_line]} {
        set ::script_message "[file tail $::script_file], $::script_line $::script_message"
      }
      puts "Error: $::script_message"
      puts [join [lrange [split $::script_trace \n] 1 end-2] \n]
    }
    flush stdout
    set ::script_failed
    """
)
ctypes.CDLL(None).fflush(None)
# Freeing a large design object by object takes long, and serves nothing.
os._exit(0 if failed == "0" else 1)
