# SWIG makes a Tcl command of every object that it returns, for calls such as `$inst getName`, and keeps it. A walk over
# a large design leaves millions, which cost a gigabyte and slow every call. In the pinned build the most numerous
# objects get their command only when one is called.

namespace eval objects {
  # The class of each of SWIG's types.
  variable CLASSES {
    odb__dbInst odb::dbInst odb__dbITerm odb::dbITerm odb__dbNet odb::dbNet
    Instance sta::Instance Pin sta::Pin Net sta::Net Vertex sta::Vertex Path sta::Path PathEnd sta::PathEnd
  }
  # What handled unknown commands before.
  variable fallback [uplevel #0 namespace unknown]
}

proc objects::unknown {name args} {
  if {[regexp {^_[0-9a-f]+_p_(\w+)$} $name - type] && [dict exists $objects::CLASSES $type]} {
    [dict get $objects::CLASSES $type] -this $name
    tailcall $name {*}$args
  }
  tailcall {*}$objects::fallback $name {*}$args
}

if {[info commands ::return_bare] ne {} && [info exists ::swig_runtime_data_type_pointer4]} {
  return_bare $::swig_runtime_data_type_pointer4 {*}[dict keys $objects::CLASSES]
  uplevel #0 namespace unknown objects::unknown
}
