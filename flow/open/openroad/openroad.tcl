# The adapter: every call into OpenROAD that is not a documented command or a method of its database.
#
# OpenROAD changed these calls when it took OpenSTA 3, in February 2026. Where the two differ, the body of a procedure
# here serves both, and the last section replaces it with a quicker one for OpenSTA 2. What only OpenSTA 3 has was
# written from its source, and has not met a real build.
#
# "Timer" pins, nets and path ends are OpenSTA's objects; all others are the database's. The timer's functions are
# called by their full names, which is several times faster than calling them as methods.

namespace eval adapter {
  variable NS_PER_S 1e9
  variable FF_PER_F 1e15
  # A slack beyond this means that nothing constrains the pin.
  variable UNCONSTRAINED_NS 1e9
  variable isSta3 [llength [info commands ::sta::find_scene]]
  # What comes before the corner in the commands that set a wire's resistance and capacitance.
  variable wireTech {}
  variable NEEDED {
    ord::get_db ord::get_db_block ord::get_db_tech
    est::estimate_parasitic_net est::set_h_wire_signal_rc_cmd est::set_v_wire_signal_rc_cmd
    est::set_h_wire_clk_rc_cmd est::set_v_wire_clk_rc_cmd est::estimate_parasitics_cmd
    drt::step_dr drt::step_end drt::detailed_route_num_drvs
    sta::find_instance sta::Instance_find_pin sta::sta_to_db_pin sta::sta_to_db_port
    sta::Pin_is_top_level_port sta::Pin_is_driver sta::Pin_net sta::Pin_port sta::Pin_term sta::Term_net
    sta::Net_capacitance sta::Net_wire_capacitance sta::Path_pin sta::Path_arrival
    sta::PathEnd_pin sta::PathEnd_slack sta::PathEnd_margin sta::PathEnd_is_latch_check sta::PathEnd_is_check
    sta::PathEnd_target_clk sta::PathEnd_target_clk_delay sta::PathEnd_target_clk_path
    sta::Clock_period sta::Clock_sources sta::Clock_is_generated
    sta::parse_report_path_options sta::report_path_end sta::redirect_string_begin sta::redirect_string_end
    sta::worst_slack sta::Pin_vertices sta::Instance_pin_iterator
    sta::leaf_instance_iterator sta::sta_to_db_inst sta::top_instance sta::Pin_port_name sta::instance_power
    sta::network_leaf_instance_count
  }
  variable NEEDED_BY_STA2 {
    sta::find_corner sta::worst_slack_corner sta::check_slew_limits sta::check_capacitance_limits
    sta::Vertex_slack sta::Vertex_slacks sta::Vertex_slew_corner
    sta::PathEnd_data_arrival_time sta::PathEnd_target_clk_arrival
  }
}

# The internal commands that this file calls and this OpenROAD lacks.
proc adapter::missing_internals {} {
  lmap name [concat $adapter::NEEDED [expr {$adapter::isSta3 ? "" : $adapter::NEEDED_BY_STA2}]] {
    if {[llength [info commands ::$name]]} continue
    set name
  }
}

# --- The process ---

# OpenROAD prints past the end of a full buffer, which repeats some characters of a long `puts`. This is Tcl's largest.
fconfigure stdout -buffersize 1048576

proc adapter::shrink {} {if {[info commands ::release_memory] ne {}} release_memory}

# Whether the script has run well in a copy of this process. Only the pinned build can make one.
proc adapter::ran_in_copy {script} {expr {[info commands ::in_copy] ne {} && [uplevel 1 [list in_copy $script]]}}

# --- The database ---

proc adapter::database {} {ord::get_db}

proc adapter::database_block {} {ord::get_db_block}

proc adapter::database_tech {} {ord::get_db_tech}

# The database can only list them, which takes a second for a million.
proc adapter::instance_count {} {sta::network_leaf_instance_count}

# Newer builds give a whole number of square database units, and older ones a real number of µm².
proc adapter::least_area_um2 {layer} {
  set area [$layer getArea]
  expr {[string is entier $area] ? $area / $::dbu / $::dbu : $area}
}

# --- Between the database and the timer ---

proc adapter::timer_corner {name} {expr {$adapter::isSta3 ? [sta::find_scene $name] : [sta::find_corner $name]}}

proc adapter::timer_pin {pin} {
  set inst [sta::find_instance [odb::dbInst_getName [odb::dbITerm_getInst $pin]]]
  sta::Instance_find_pin $inst [odb::dbMTerm_getName [odb::dbITerm_getMTerm $pin]]
}

proc adapter::timer_net {net} {sta::Pin_net [timer_pin [odb::dbNet_get1stITerm $net]]}

proc adapter::is_port {timerPin} {sta::Pin_is_top_level_port $timerPin}

proc adapter::is_driver {timerPin} {sta::Pin_is_driver $timerPin}

proc adapter::pin_of {timerPin} {sta::sta_to_db_pin $timerPin}

proc adapter::port_of {timerPin} {sta::sta_to_db_port [sta::Pin_port $timerPin]}

proc adapter::net_of {timerPin} {
  expr {[is_port $timerPin] ? [odb::dbBTerm_getNet [port_of $timerPin]] : [odb::dbITerm_getNet [pin_of $timerPin]]}
}

proc adapter::timer_pins_of {timerInst} {
  set pins {}
  set each [sta::Instance_pin_iterator $timerInst]
  while {[sta::InstancePinIterator_has_next $each]} {lappend pins [sta::InstancePinIterator_next $each]}
  sta::InstancePinIterator_finish $each
  return $pins
}

proc adapter::timer_instances {} {
  set instances {}
  set each [sta::leaf_instance_iterator]
  while {[sta::LeafInstanceIterator_has_next $each]} {lappend instances [sta::LeafInstanceIterator_next $each]}
  sta::LeafInstanceIterator_finish $each
  return $instances
}

proc adapter::timer_instance {name} {sta::find_instance $name}

proc adapter::inst_of {timerInst} {sta::sta_to_db_inst $timerInst}

proc adapter::timer_port_pins {} {timer_pins_of [sta::top_instance]}

# Without its instance's name.
proc adapter::timer_pin_name {timerPin} {sta::Pin_port_name $timerPin}

proc adapter::is_connected {timerPin} {expr {[sta::Pin_net $timerPin] ne "NULL"}}

# Internal, switching, leakage and total, by the timer's own formula.
proc adapter::timer_power_w {timerInst timerCorner} {sta::instance_power $timerInst $timerCorner}

# --- Wires ---

# Rising and falling.
proc adapter::pin_slews_ns {timerPin timerCorner} {
  set report [printed_by {report_slews -corner [$timerCorner name] -digits 7 $timerPin}]
  lrange [regexp -inline {\^ \S+:(\S+) v \S+:(\S+)} $report] 1 2
}

# All that a driver's net loads it with.
proc adapter::driven_ff {timerPin timerCorner} {
  set net [expr {[is_port $timerPin] ? [sta::Term_net [sta::Pin_term $timerPin]] : [sta::Pin_net $timerPin]}]
  expr {[sta::Net_capacitance $net $timerCorner max] * $adapter::FF_PER_F}
}

proc adapter::wire_ff {timerNet timerCorner} {
  expr {[sta::Net_wire_capacitance $timerNet $timerCorner max] * $adapter::FF_PER_F}
}

# What set_wire_rc does, without its cost.
proc adapter::set_signal_wire {timerCorner ohmPerM faradPerM} {
  est::set_h_wire_signal_rc_cmd {*}$adapter::wireTech $timerCorner $ohmPerM $faradPerM
  est::set_v_wire_signal_rc_cmd {*}$adapter::wireTech $timerCorner $ohmPerM $faradPerM
}

proc adapter::set_clock_wire {timerCorner ohmPerM faradPerM} {
  est::set_h_wire_clk_rc_cmd {*}$adapter::wireTech $timerCorner $ohmPerM $faradPerM
  est::set_v_wire_clk_rc_cmd {*}$adapter::wireTech $timerCorner $ohmPerM $faradPerM
}

# Readies estimate_from_placement without estimating every net. It has to come before any wire's RC is set.
proc adapter::start_estimator {} {est::estimate_parasitics_cmd placement {}}

proc adapter::estimate_from_placement {timerNet} {est::estimate_parasitic_net $timerNet}

# Coupling counts in full, to ground. Reducing each net as it is read saves memory.
proc adapter::read_wires {corner file} {read_spef -reduce -coupling_reduction_factor 1 -corner $corner $file}

# For a file that has only these nets. The pinned build then keeps the delays of all others.
proc adapter::read_wires_of {nets corner file} {
  if {[info commands ::read_some_wires] eq {}} {return [read_wires $corner $file]}
  read_some_wires $file [sta::top_instance] [timer_corner $corner]
  foreach net $nets {retime_net [timer_net $net]}
}

# The next query searches all paths again, with the delays that the timer has.
proc adapter::forget_arrivals {} {sta::arrivals_invalid}

# Called with no arguments, the command names those it wants.
if {[catch est::set_h_wire_signal_rc_cmd adapter::usage] && [regexp {\mtech\M} $adapter::usage]} {
  set adapter::wireTech NULL
}

# --- Clocks ---

proc adapter::clock_period_ns {clock} {format %.7g [expr {[sta::Clock_period $clock] * $adapter::NS_PER_S}]}

proc adapter::clock_sources {clock} {sta::Clock_sources $clock}

proc adapter::is_generated_clock {clock} {sta::Clock_is_generated $clock}

# SDC has no command for this.
proc adapter::unset_driving_cell {port} {sta::set_drive_cell_cmd NULL NULL $port NULL 0 0 NULL rise_fall all}

# --- Paths ---

proc adapter::end_pin {end} {sta::PathEnd_pin $end}

# As the timer has it, which is zero at a latch that borrows.
proc adapter::slack_ns {end} {expr {[sta::PathEnd_slack $end] * $adapter::NS_PER_S}}

proc adapter::ends_at_latch {end} {sta::PathEnd_is_latch_check $end}

proc adapter::ends_at_check {end} {expr {[sta::PathEnd_is_check $end] || [sta::PathEnd_is_latch_check $end]}}

proc adapter::setup_time_ns {end} {expr {[sta::PathEnd_margin $end] * $adapter::NS_PER_S}}

proc adapter::capture_clock {end} {sta::PathEnd_target_clk $end}

proc adapter::capture_pin {end} {sta::Path_pin [sta::PathEnd_target_clk_path $end]}

proc adapter::capture_latency_ns {end} {expr {[sta::PathEnd_target_clk_delay $end] * $adapter::NS_PER_S}}

proc adapter::point_pin {point} {sta::Path_pin $point}

proc adapter::arrival_ns {point} {expr {[sta::Path_arrival $point] * $adapter::NS_PER_S}}

proc adapter::time_between_ns {from to} {
  expr {([sta::Path_arrival $to] - [sta::Path_arrival $from]) * $adapter::NS_PER_S}
}

proc adapter::printed_by {script} {
  sta::redirect_string_begin
  try {uplevel 1 $script} finally {set text [sta::redirect_string_end]}
  return $text
}

# What report_checks would print for this path. Unlike that command, it leaves other path ends valid.
proc adapter::path_report {end} {
  set options {-digits 6 -no_line_splits -fields {slew cap fanout}}
  sta::parse_report_path_options report_checks options full 0
  printed_by {sta::report_path_end $end}
}

proc adapter::reported_ns {end label} {
  if {![regexp -line "$label\\s+(-?\[\\d.\]+)$" [path_report $end] - ns]} {error "The timer reports no $label."}
  return $ns
}

# How long after a latch opens its data may arrive.
proc adapter::most_borrow_ns {end} {reported_ns $end "max time borrow"}

proc adapter::borrowed_ns {end} {reported_ns $end "actual time borrow"}

# --- Slacks and limits ---

# Infinite, or nearly, where no path is constrained.
proc adapter::corner_slack_ns {corner check} {sta::worst_slack -corner $corner -$check}

proc adapter::slack_property_ns {timerPin name} {
  set slack [get_property $timerPin $name]
  expr {[string is double -strict $slack] ? min($slack, $adapter::UNCONSTRAINED_NS) : $adapter::UNCONSTRAINED_NS}
}

# The least over the corners that are loaded.
proc adapter::setup_slack_at {timerPin} {slack_property_ns $timerPin slack_max}

# One for each of `corners`. It may be a lower bound: here the worst corner's slack stands for all.
proc adapter::hold_slacks_at {timerPin} {lrepeat [llength $::corners] [least_hold_slack_at $timerPin]}

proc adapter::least_hold_slack_at {timerPin} {slack_property_ns $timerPin slack_min}

# The timer pins beyond the library's slew or capacitance limit, at any corner. NULL asks about every net.
proc adapter::pins_over_limits {timerNet} {
  set only [expr {$timerNet eq "NULL" ? "" : [list -net $timerNet]}]
  set text [printed_by {report_check_types -max_slew -max_capacitance -violators -no_line_splits {*}$only}]
  lmap {- name} [regexp -all -inline -line {^(\S+) .*\(VIOLATED\)$} $text] {
    lindex [concat [get_pins -quiet [list $name]] [lmap port [get_ports -quiet [list $name]] {$port pin}]] 0
  }
}

# --- The detailed router, pass by pass ---


# Without `findsAccess`, the points where wires meet pins are taken from the database.
proc adapter::start_router {report findsAccess} {
  detailed_route -single_step_dr -output_drc $report -verbose 1 {*}[expr {$findsAccess ? "" : "-no_pin_access"}]
}

# Makes a pass as passes.tcl describes it, and returns the count of violations that are left.
proc adapter::route_pass {pass} {
  dict with pass {
    set mode [dict get {violation 0 all 1 near 2 new 3} $ripUp]
    drt::step_dr $size $offset $tries $shortCost $markerCost $fixedCost $decay $mode $followsGuides
  }
  drt::detailed_route_num_drvs
}

# Writes the wires to the database, and the violations to the report.
proc adapter::stop_router {} {drt::step_end}

# --- Ports with escaped names ---

# The timer finds a port's pin by a name without its escapes, and for a port such as \e[3] gets a wild pointer. Scripts
# keep the first get_name, since their import follows it.
if {[llength [info commands ::sta::get_name]]} {
  rename sta::get_name sta::get_plain_name
  proc sta::get_name {object} {
    if {![string match *_p_Port $object] || [set port [sta_to_db_port $object]] eq "NULL"} {
      return [get_plain_name $object]
    }
    odb::dbBTerm_getName $port
  }
}

# --- Quicker forms for OpenSTA 2 ---

if {!$adapter::isSta3} {
  proc adapter::pin_slews_ns {timerPin timerCorner} {
    set vertex [lindex [sta::Pin_vertices $timerPin] 0]
    lmap edge {rise fall} {expr {[sta::Vertex_slew_corner $vertex $edge $timerCorner max] * $adapter::NS_PER_S}}
  }

  proc adapter::borrowed_ns {end} {
    set late [expr {[sta::PathEnd_data_arrival_time $end] - [sta::PathEnd_target_clk_arrival $end]}]
    expr {max(0, $late * $adapter::NS_PER_S + min(0, [slack_ns $end]))}
  }

  proc adapter::corner_slack_ns {corner check} {
    expr {[sta::worst_slack_corner [timer_corner $corner] $check] * $adapter::NS_PER_S}
  }

  proc adapter::setup_slack_at {timerPin} {
    expr {[sta::Vertex_slack [lindex [sta::Pin_vertices $timerPin] 0] max] * $adapter::NS_PER_S}
  }

  proc adapter::least_hold_slack_at {timerPin} {
    expr {[sta::Vertex_slack [lindex [sta::Pin_vertices $timerPin] 0] min] * $adapter::NS_PER_S}
  }

  # The timer lists hold and setup for each corner in turn.
  proc adapter::hold_slacks_at {timerPin} {
    set vertex [lindex [sta::Pin_vertices $timerPin] 0]
    lmap {rise -} [sta::Vertex_slacks $vertex rise] {fall -} [sta::Vertex_slacks $vertex fall] {
      expr {$adapter::NS_PER_S * min($rise, $fall)}
    }
  }

  # Only this timer has it.
  proc adapter::setup_slacks_at {timerPin} {
    set vertex [lindex [sta::Pin_vertices $timerPin] 0]
    lmap {- rise} [sta::Vertex_slacks $vertex rise] {- fall} [sta::Vertex_slacks $vertex fall] {
      expr {$adapter::NS_PER_S * min($rise, $fall)}
    }
  }

  proc adapter::pins_over_limits {timerNet} {
    concat [sta::check_slew_limits $timerNet 1 NULL max] [sta::check_capacitance_limits $timerNet 1 NULL max]
  }
}

namespace eval adapter {
  namespace export missing_internals database database_block database_tech least_area_um2 timer_corner timer_pin \
    timer_net is_port is_driver pin_of port_of net_of timer_pins_of timer_instances timer_instance inst_of \
    timer_port_pins timer_pin_name is_connected timer_power_w pin_slews_ns driven_ff wire_ff set_signal_wire \
    set_clock_wire start_estimator estimate_from_placement clock_period_ns clock_sources is_generated_clock \
    unset_driving_cell end_pin slack_ns ends_at_latch ends_at_check setup_time_ns capture_clock capture_pin \
    capture_latency_ns point_pin arrival_ns time_between_ns printed_by path_report most_borrow_ns borrowed_ns \
    corner_slack_ns setup_slack_at hold_slacks_at least_hold_slack_at pins_over_limits start_router route_pass \
    stop_router setup_slacks_at read_wires read_wires_of forget_arrivals shrink ran_in_copy instance_count
}
namespace import adapter::*
