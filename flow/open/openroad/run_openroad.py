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
get_estimator = library._ZN3ord21getEstimateParasiticsEv
get_sta.restype = get_interpreter.restype = get_estimator.restype = ctypes.c_void_p
interpreter = ctypes.c_void_p(get_interpreter(ctypes.c_void_p(get_sta())))
library.Tcl_SetAssocData(interpreter, b"design", None, ctypes.c_void_p(int(design.this)))

tcl_command = ctypes.CFUNCTYPE(
    ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int, ctypes.POINTER(ctypes.c_char_p)
)


@tcl_command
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


def address_of(handle: bytes) -> ctypes.c_void_p:
    """SWIG spells an object as `_`, the bytes of its address in hex, and `_p_` with its type."""
    return ctypes.c_void_p(int.from_bytes(bytes.fromhex(handle.split(b"_")[1].decode()), sys.byteorder))


@tcl_command
def estimate_from_route(_data: object, _interpreter: object, _count: int, words: list[bytes]) -> int:
    """The Tcl command `estimate_from_route NET`: `estimate_parasitics -global_routing` for one net."""
    estimate = library._ZN3est18EstimateParasitics21estimateGlobalRouteRCEPN3odb5dbNetE
    estimate(ctypes.c_void_p(get_estimator()), address_of(words[1]))
    return 0


@tcl_command
def retime_net(_data: object, _interpreter: object, _count: int, words: list[bytes]) -> int:
    """The Tcl command `retime_net TIMER_NET`: tells the timer that one net has new parasitics."""
    library._ZN3sta3Sta22delaysInvalidFromFaninEPKNS_3NetE(ctypes.c_void_p(get_sta()), address_of(words[1]))
    return 0


@tcl_command
def read_some_wires(_data: object, _interpreter: object, _count: int, words: list[bytes]) -> int:
    """The Tcl command `read_some_wires FILE TOP CORNER`: the flow's `read_spef`, but the timer keeps its delays."""
    find_point = library._ZNK3sta6Corner23findParasiticAnalysisPtEPKNS_6MinMaxE
    find_side, find_sides = library._ZN3sta6MinMax4findEPKc, library._ZN3sta9MinMaxAll4findEPKc
    read = library[
        "_ZN3sta12readSpefFileEPKcPNS_8InstanceEPNS_19ParasiticAnalysisPtEbbfbPKNS_6CornerEPKNS_9MinMaxAllEPNS_8StaStateE"
    ]
    pointer, flag = ctypes.c_void_p, ctypes.c_bool
    find_point.restype = find_side.restype = find_sides.restype = pointer
    read.argtypes = [ctypes.c_char_p, pointer, pointer, flag, flag, ctypes.c_float, flag, pointer, pointer, pointer]
    read.restype = flag
    top, corner = address_of(words[2]), address_of(words[3])
    point = find_point(corner, pointer(find_side(b"max")))
    return 0 if read(words[1], top, point, False, False, 1, True, corner, find_sides(b"all"), get_sta()) else 1


@tcl_command
def release_memory(_data: object, _interpreter: object, _count: int, _words: list[bytes]) -> int:
    """The Tcl command `release_memory`: gives what has been freed back to the system."""
    ctypes.CDLL(None).malloc_trim(0)
    return 0


class SwigType(ctypes.Structure):
    _fields_ = (("name", ctypes.c_char_p), *((name, ctypes.c_void_p) for name in ("text", "dcast", "cast", "methods")))


class SwigModule(ctypes.Structure):
    _fields_ = (
        ("types", ctypes.POINTER(ctypes.POINTER(SwigType))),
        ("count", ctypes.c_size_t),
        ("next", ctypes.c_void_p),
    )


@tcl_command
def return_bare(_data: object, _interpreter: object, count: int, words: list[bytes]) -> int:
    """The Tcl command `return_bare MODULES TYPE...`: SWIG no longer makes a command of each object of these types.

    MODULES is the address of SWIG's ring of modules. The structures are those of version 4 of its runtime.
    """
    first = address = address_of(b"_" + words[1]).value
    names = {b"_p_" + name for name in words[2:count]}
    while True:
        module = SwigModule.from_address(address)
        for each in module.types[: module.count]:
            if each.contents.name in names:
                each.contents.methods = None
        if (address := module.next) == first:
            return 0


def link_router_settings() -> None:
    """Makes Tcl variables of the detailed router's settings that no command reaches, if they lie where expected."""
    tcl_link_int = 1
    settings = ctypes.c_void_p.from_address(int(design.getTritonRoute().this) + 0x20).value or 0
    # Fields of drt::RouterConfiguration: BATCHSIZE, MTSAFEDIST and DRCSAFEDIST, with their offsets and defaults.
    fields = {b"tilesHeld": (0x94, 1024), b"rimDbu": (0x9C, 2000), b"checkedRimDbu": (0xA0, 500)}
    if settings and all(ctypes.c_int.from_address(settings + at).value == usual for at, usual in fields.values()):
        design.evalTclString("namespace eval ::router_settings {}")
        for name, (at, _) in fields.items():
            variable = b"::router_settings::" + name
            library.Tcl_LinkVar(interpreter, variable, ctypes.c_void_p(settings + at), tcl_link_int)


library.Tcl_NewIntObj.restype = ctypes.c_void_p
for command in ("in_copy", "estimate_from_route", "retime_net", "read_some_wires", "release_memory", "return_bare"):
    library.Tcl_CreateCommand(interpreter, command.encode(), globals()[command], None, None)
link_router_settings()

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
