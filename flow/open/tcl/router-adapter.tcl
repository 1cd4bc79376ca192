# The detailed router's internal commands, which let a script choose its passes.

# Without `findsAccess`, the points where wires meet pins are taken from the database.
proc start_router {report findsAccess} {
  detailed_route -single_step_dr -output_drc $report -verbose 1 {*}[expr {$findsAccess ? "" : "-no_pin_access"}]
}

# Makes a pass as passes.tcl describes it, and returns the count of violations that are left.
proc route_pass {pass} {
  dict with pass {
    set mode [dict get {violation 0 all 1 near 2 new 3} $ripUp]
    drt::step_dr $size $offset $tries $shortCost $markerCost $fixedCost $decay $mode $followsGuides
  }
  drt::detailed_route_num_drvs
}

# Writes the wires to the database, and the violations to the report.
proc stop_router {} {drt::step_end}
