# Runs the flow's own placer, flow/engines/placer, on the design that is loaded.
# Uses: edit

namespace eval placer {
  # The stage sets these: the period, the I/O delay, what repair can bring a cell's delay down to as a share of it, and
  # the latches that are open while the clock is high.
  variable periodNs 0
  variable ioDelayNs 0
  variable speed 1
  variable lateLatches {}
}

proc placer::role_of {cell} {
  switch [kind_of $cell] {
    flop {return register}
    latch {expr {$cell in $placer::lateLatches ? "latch" : "register"}}
    gate {return gate}
    default {return logic}
  }
}

proc placer::master_lines {master} {
  set cell [$master getName]
  set delays {0 0 0}
  if {[info exists cell::models($cell)]} {
    set delays [lmap field {inputFf delayNs delayNsPerFf} {cell::model.$field $cell::models($cell)}]
  }
  set clockPin [expr {[info exists cell::clockPins($cell)] ? $cell::clockPins($cell) : ""}]
  set lines [list "master $cell [$master getWidth] [$master getHeight] [role_of $cell] $delays"]
  foreach terminal [$master getMTerms] {
    set name [$terminal getName]
    set kind [expr {[$terminal getIoType] eq "OUTPUT" ? "output" : $name eq $clockPin ? "clock" : "input"}]
    set box [$terminal getBBox]
    lappend lines "pin $name $kind [$box xCenter] [$box yCenter]"
  }
  join $lines \n
}

# As engines/placer/reader.hpp reads it.
proc placer::write_library {file} {
  set site [[lindex [$::block getRows] 0] getSite]
  set wire [lmap key {kohmPerUm ffPerUm} {dict get $::library(signalWire) $key}]
  write_file $file [join [list "[$::block getDbUnitsPerMicron] [$site getWidth] [$site getHeight]" \
    "$placer::periodNs $placer::ioDelayNs $::library(bufferNs) $placer::speed $wire" \
    {*}[lmap master [dict keys [master_counts]] {master_lines $master}]] \n]
}

# The task is place or legalise. Returns whether the placer could serve. If not, the design is as it was.
proc placer::serves {task} {
  if {![info exists ::env(OPSC_PLACER)]} {return 0}
  write_library library.txt
  write_def cells.def
  regexp {^(\S+) ?(.*)} [run_engine $::env(OPSC_PLACER) $task library.txt cells.def places.txt] - outcome reason
  if {$outcome eq "placed"} {
    foreach {name orient x y} [split [string trim [read_file places.txt]] " \n"] {
      set inst [odb::dbBlock_findInst $::block $name]
      odb::dbInst_setOrient $inst $orient
      odb::dbInst_setLocation $inst $x $y
      odb::dbInst_setPlacementStatus $inst PLACED
    }
  } else {
    puts "The flow's placer cannot serve, since $reason."
  }
  file delete library.txt cells.def places.txt
  expr {$outcome eq "placed"}
}
