"""Prints an FST file as VCD. Usage: wellen_to_vcd.py WHEEL_FOLDER FILE < CODES

It prints the header, and then the changes of the variables whose codes are on its input.
"""

import heapq
import os
import re
import sys
from collections.abc import Iterator
from typing import Any

sys.path.insert(0, sys.argv[1])

import pywellen

# The library prints remarks of its own, which must stay out of the VCD.
sys.stdout = os.fdopen(os.dup(1), "w", encoding="utf-8")
os.dup2(2, 1)

BOOLEANS = {"false": "0", "true": "1"}
signals: dict[str, Any] = {}
codes: dict[str, str] = {}


def word(name: str) -> str:
    return re.sub(r"\s", "_", name)


def declare(scope: Any, prefix: str = "") -> None:
    """An array's elements stay in the scope of the array, as `name[1]`. Members are printed in their order."""
    members = [(variable, False) for variable in scope.vars()], [(inner, True) for inner in scope.scopes()]
    for member, is_scope in heapq.merge(*members, key=lambda each: first_signal(*each)):
        name = prefix + word(member.name)
        if is_scope and all(each.name.startswith("[") for each in [*member.vars(), *member.scopes()]):
            declare(member, name)
        elif is_scope:
            print(f"$scope module {name} $end")
            declare(member)
            print("$upscope $end")
        elif member.is_bit_vector or member.var_type == "Boolean":
            code = codes.setdefault(str(member.signal_id), f"v{len(codes)}")
            signals[code] = member
            print(f"$var wire {member.bitwidth or 1} {code} {name} $end")


def first_signal(member: Any, is_scope: bool) -> int:
    """Wellen lists variables apart from scopes, and numbers its signals as they were declared."""
    variables = member.all_vars() if is_scope else [member]
    return min((int(re.sub(r"\D", "", str(each.signal_id))) for each in variables), default=0)


def changes(code: str) -> Iterator[tuple[int, str]]:
    signal = signals[code].signal
    for time, value in signal[:] if len(signal) else []:
        digits = format(value, "b") if isinstance(value, int) else BOOLEANS.get(value.lower(), value)
        yield time, f"b{digits} {code}"


try:
    waves = pywellen.Waveform(sys.argv[2], multi_threaded=False)
    print(f"$timescale {waves.timescale} $end")
    declare(waves)
    print("$enddefinitions $end")
    now = None
    for time, line in heapq.merge(*map(changes, sys.stdin.read().split()), key=lambda change: change[0]):
        print(line if time == now else f"#{time}\n{line}")
        now = time
# A panic in the library is no Exception.
except BaseException as error:
    sys.exit(f"error: {' '.join(str(error).split())}")
