# What the routers leave behind.

namespace eval extraction {
  # Coupling capacitors are most of a SPEF file, and the timer grounds them as it reads. In a larger design that would
  # take longer than the timing.
  variable MOST_COUPLED_CELLS 100000
}

proc has_antenna_rules {} {
  foreach layer [[database_tech] getLayers] {
    if {[$layer hasDefaultAntennaRule]} {return 1}
  }
  return 0
}

# Writes one SPEF file for each of {name rules scale}.
proc extract {extractions {keepsCoupling auto}} {
  if {$keepsCoupling eq "auto"} {set keepsCoupling [expr {[instance_count] <= $extraction::MOST_COUPLED_CELLS}]}
  foreach extraction $extractions {
    lassign $extraction name rules scale
    progress "extracting $name"
    if {![info exists extracted] || $extracted ne $rules} {
      if {![info exists extracted]} {define_process_corner -ext_model_index 0 X}
      extract_parasitics -ext_model_file $rules
      if {!$keepsCoupling} {$::block groundCC 1}
      lassign [list $rules 1.0] extracted scaled
    }
    set factor [expr {$scale / $scaled}]
    if {$factor != 1} {adjust_rc -res_factor $factor -cc_factor $factor -gndc_factor $factor}
    set scaled $scale
    write_spef $name.spef
  }
}
