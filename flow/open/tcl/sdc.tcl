# Reading the constraints: the flow's, and then the user's files, each written as for any other tool.
# Uses: sdc-adapter clocks ports
#
# Both run in the namespace `constraints`, where the procedures below stand in for the timer's commands.

namespace eval sdc {
  variable SI {f 1e-15 p 1e-12 n 1e-9 u 1e-6 m 1e-3 {} 1 k 1e3 M 1e6}
  # Each quantity's symbol, and the unit in which the flow works.
  variable UNITS {time {s 1e-9} capacitance {f 1e-12} resistance {ohm 1e3}}
  # The flow's own stages decide these.
  variable IGNORED {
    set_dont_touch set_dont_touch_network set_fix_hold set_operating_conditions set_wire_load_mode set_wire_load_model
    set_max_leakage_power set_max_dynamic_power
  }
  variable MOST_SHOWN 10

  # Whether the flow's constraints are being read, and the units of the user's.
  variable isStock 1
  variable units {time 1e-9}
  # From user-sdc.tcl: the technology's, for each clock that the user's files create.
  variable uncertaintyNs
  # The user's name for each copy of a file.
  variable labels {}
  # What is wrong with the files, and what the timing stage tells the user of them.
  variable faults {}
  variable notices {}
  # The commands for exceptions that start at one edge, each after the unit of time in which it was given.
  variable edgeExceptions {}
}

# A command's options by their full names, with its other words under `rest`. A flag has the value 1.
proc sdc::options {words keys flags} {
  set found {rest {}}
  while {[llength $words] > 0} {
    set words [lassign $words word]
    if {![regexp {^-[a-z_]+$} $word]} {
      dict lappend found rest $word
    } elseif {[set name [tcl::prefix match [concat $keys $flags] $word]] in $keys} {
      set words [lassign $words value]
      dict set found $name $value
    } else {
      dict set found $name 1
    }
  }
  return $found
}

proc sdc::in_ns {time} {expr {$time * ([dict get $::sdc::units time] / 1e-9)}}

# The innermost line of a user's file that is running.
proc sdc::place {} {
  for {set level [info frame]} {$level > 0} {incr level -1} {
    set frame [info frame $level]
    if {![dict exists $frame file] || [set label [label_of [dict get $frame file]]] eq {}} continue
    return $label:[dict get $frame line]
  }
  return constraints.sdc
}

# Empty for a file of the flow's.
proc sdc::label_of {file} {
  set file [file normalize $file]
  if {[dict exists $::sdc::labels $file]} {return [dict get $::sdc::labels $file]}
  if {[string first [file normalize .]/ $file] != 0} {file tail $file}
}

proc sdc::tell {text} {lappend ::sdc::notices "[place]: $text"}

proc sdc::warned {text} {
  if {![string match {* not found.} $text]} {return [tell $text]}
  lappend ::sdc::faults "[place]: $text A pattern that may match nothing needs -quiet."
}

# The timer's own set_units only compares them with those in use. No constraint here is a voltage, current or power.
proc sdc::set_units {args} {
  set given [options $args {-time -capacitance -resistance -voltage -current -power -distance} {}]
  dict for {quantity unit} $::sdc::UNITS {
    if {![dict exists $given -$quantity]} continue
    lassign $unit symbol scale
    set text [dict get $given -$quantity]
    if {![regexp -nocase "^(\[\\d.\]*(?:e-?\\d+)?) ?(?:(\[fpnumk\]?)($symbol))?$" $text - times prefix isNamed]} {
      error "$text is no unit of $quantity."
    }
    if {$isNamed ne {}} {set scale [dict get $::sdc::SI [expr {$prefix eq "M" ? "M" : [string tolower $prefix]}]]}
    dict set ::sdc::units $quantity [expr {$scale * ($times eq {} ? 1 : $times)}]
    adapter::set_unit $quantity [dict get $::sdc::units $quantity]
  }
}

proc sdc::read_users {file label} {
  dict set ::sdc::labels [file normalize $file] $label
  scope::prepare ::constraints [scope::text_of $file]
  set script [list namespace eval ::constraints [list source -encoding utf-8 $file]]
  if {[catch {adapter::watching_warnings ::sdc::warned $script} message] == 1} {
    set place $label
    if {[regexp {\(file "([^\n]*)" line (\d+)\)} $::errorInfo - failed line]} {set place [label_of $failed]:$line}
    lappend ::sdc::faults "$place: [regsub {^Error: (\S+ line \d+, )?} $message {}]"
  }
  if {$::sdc::faults eq {}} return
  set faults [dict keys [concat {*}[lmap fault $::sdc::faults {list $fault 1}]]]
  set more [expr {[llength $faults] - $::sdc::MOST_SHOWN}]
  refuse [join [lrange $faults 0 $::sdc::MOST_SHOWN-1] \n][expr {$more > 0 ? "\nand $more more" : ""}]
}

proc sdc::read_all {} {
  namespace eval ::constraints {source constraints.sdc}
  set ::timer::targetNs [clock_period_ns [main_clock]]
  set ::timer::periodNs $::timer::targetNs
  set ::sdc::isStock 0
  if {[file exists user-sdc.tcl]} {
    uplevel #0 {source user-sdc.tcl}
    set_units -time ns -capacitance pF -resistance kOhm
  }
  clocks::settle
  ports::settle
}

# write_sdc leaves a slash in a port's name bare, and read_sdc then finds no such port. The commands for delays take a
# port with any escaped character only by its name. A name that starts with a brace is quoted as a list's element.
proc sdc::escape_ports {text} {
  regsub -all {(\[get_\w+ )(\{\{\S*\})\]} $text {\1{\2}]} text
  while {[regsub -all {(\[get_ports \{\S*[^\\\s])/} $text {\1\\/} text] > 0} {}
  foreach port [$::block getBTerms] {
    if {[string first \\ [$port getName]] >= 0} {set escaped([string map {\\ {}} [$port getName]]) 1}
  }
  set lines [lmap line [split $text \n] {
    set isDelay [regexp {^(set_\w+put_delay .*)\[get_ports \{(\S*)\}\]$} $line - command name]
    expr {$isDelay && [info exists escaped([string map {\\ {}} $name])] ? "$command {{$name}}" : $line}
  }]
  join $lines \n
}

# The constraints as any timer can read them, in these units.
proc sdc::write {file timeUnit capacitanceUnit} {
  set units [list -time $timeUnit -capacitance $capacitanceUnit]
  set_cmd_units {*}$units
  write_sdc -no_timestamp -digits 6 $file
  write_file $file "set_units $units\n[escape_ports [read_file $file]]"
  set_cmd_units -time ns -capacitance pF
}

# A clock of the user's starts with the technology's uncertainty, like the run's.
proc sdc::made_clock {name} {
  if {$::sdc::isStock} return
  foreach {check ns} [array get ::sdc::uncertaintyNs] {
    set_clock_uncertainty -$check [expr {$ns / [in_ns 1]}] [clocks::named $name]
  }
}

proc sdc::set_exception {name args} {
  ::$name {*}$args
  if {[lsearch -regexp $args {^-(rise|fall)_f}] < 0} return
  lappend ::sdc::edgeExceptions [dict get $::sdc::units time] [list ::$name {*}$args]
}

# hold.tcl takes back its own exceptions by the clock edges that they start at, and the user's go with them.
proc sdc::restore_edge_exceptions {} {
  foreach {unit command} $::sdc::edgeExceptions {
    adapter::set_unit time $unit
    {*}$command
  }
  adapter::set_unit time [dict get $::sdc::units time]
}

proc sdc::clock_name {given} {
  if {[dict exists $given -name]} {return [dict get $given -name]}
  get_full_name [lindex [adapter::pins_named [dict get $given rest]] 0]
}

namespace eval constraints {
  foreach name {set_units set_cmd_units} {interp alias {} ::constraints::$name {} ::sdc::set_units}
  foreach name {set_input_delay set_output_delay} {interp alias {} ::constraints::$name {} ::ports::set_delay $name}
  foreach kind {input output} {
    foreach verb {unset remove} {
      interp alias {} ::constraints::${verb}_${kind}_delay {} ::ports::unset_delay set_${kind}_delay
    }
  }
  foreach name {set_false_path set_multicycle_path set_min_delay unset_path_exceptions} {
    interp alias {} ::constraints::$name {} ::sdc::set_exception $name
  }
  foreach name $::sdc::IGNORED {
    interp alias {} ::constraints::$name {} apply {{name args} {sdc::tell "$name has no effect in this flow."}} $name
  }
  unset name kind verb

  proc create_clock {args} {
    ::create_clock {*}$args
    set given [sdc::options $args {-name -period -waveform -comment} -add]
    clocks::created [set name [sdc::clock_name $given]]
    sdc::made_clock $name
  }

  proc create_generated_clock {args} {
    set before [all_clocks]
    ::create_generated_clock {*}$args
    foreach clock [all_clocks] {if {$clock ni $before} {sdc::made_clock [get_name $clock]}}
  }

  proc set_clock_groups {args} {
    ::set_clock_groups {*}$args
    if {[lsearch -glob $args -al*] >= 0} return
    clocks::grouped [lmap at [lsearch -all -glob $args -g*] {get_clocks [lindex $args $at+1]}]
  }

  # Clocks are ideal until there is a tree, and then all are propagated.
  proc set_propagated_clock {args} {}

  proc set_max_delay {args} {
    sdc::set_exception set_max_delay {*}$args
    foreach at [lsearch -all -regexp $args {^-(rise_|fall_)?(from|to)$}] {
      ports::budgeted [adapter::pins_among [lindex $args $at+1]]
    }
  }

  proc set_driving_cell {args} {
    if {$sdc::isStock} {lappend ports::stockDrivers $args} else {ports::set_drive set_driving_cell {*}$args}
  }
  proc set_drive {args} {ports::set_drive set_drive {*}$args}
  proc set_input_transition {args} {ports::set_drive set_input_transition {*}$args}

  # The corners' derates are set anew for each question to the timer, and would replace those of the whole design.
  proc set_timing_derate {args} {
    ::set_timing_derate {*}$args
    set flags {-rise -fall -early -late -clock -data -net_delay -cell_delay -cell_check}
    set given [sdc::options $args {} $flags]
    if {[llength [dict get $given rest]] > 1 || [dict exists $given -cell_check]} return
    lappend timer::ownDerates [dict exists $given -late] [lindex [dict get $given rest] 0] $args
  }

  proc set_max_fanout {limit objects} {
    ::set_max_fanout $limit $objects
    if {$objects eq [current_design]} {
      set timer::mostFanout [expr {int($limit)}]
    } else {
      foreach pin [adapter::pins_named $objects] {dict set timer::portFanouts [port_of $pin] [expr {int($limit)}]}
    }
  }

  # The timer's read_sdc would leave this namespace, and Tcl's source lacks the options of other tools.
  foreach name {read_sdc source} {
    proc $name {args} {uplevel 1 [list ::source -encoding utf-8 [lindex $args end]]}
  }
  unset name

  # The timer's collections are lists.
  proc add_to_collection {args} {concat {*}[lsearch -all -inline -not -exact $args -unique]}
  proc remove_from_collection {all some} {
    foreach each $some {
      if {![string match _*_p_* $each]} {lappend some {*}[get_ports -quiet [list $each]]}
    }
    lmap each $all {if {$each in $some} continue; set each}
  }
  proc sizeof_collection {objects} {llength $objects}
  proc get_object_name {objects} {lmap each $objects {get_full_name $each}}
  interp alias {} ::constraints::foreach_in_collection {} foreach
}
