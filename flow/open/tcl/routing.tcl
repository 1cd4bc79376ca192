# What the routers leave behind.

proc has_antenna_rules {} {
  foreach layer [[database_tech] getLayers] {
    if {[$layer hasDefaultAntennaRule]} {return 1}
  }
  return 0
}

# Writes one SPEF file for each of {name rules scale}.
proc extract {extractions} {
  foreach extraction $extractions {
    lassign $extraction name rules scale
    progress "extracting $name"
    if {![info exists extracted] || $extracted ne $rules} {
      if {![info exists extracted]} {define_process_corner -ext_model_index 0 X}
      extract_parasitics -ext_model_file $rules
      lassign [list $rules 1.0] extracted scaled
    }
    set factor [expr {$scale / $scaled}]
    if {$factor != 1} {adjust_rc -res_factor $factor -cc_factor $factor -gndc_factor $factor}
    set scaled $scale
    write_spef $name.spef
  }
}
