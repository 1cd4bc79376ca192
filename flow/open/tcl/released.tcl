# The names of the first release, which users' own templates may still use. It is read after a stage's other
# procedures, and before the user's.

namespace eval released {
  # Each global of that release, and the variable that it stands for.
  variable GLOBALS {
    started report::startedAt notices report::notices metrics report::metrics added report::added
    cells cell::models sizes cell::sizes faster cell::faster
    serial edit::serial clockNets edit::clockNets gatedRegisters edit::gatedRegisters
    derates timer::derates derated timer::deratesInUse clocks timer::clocks periodNs timer::periodNs
    clockPort timer::clockPort ioDelayNs timer::ioDelayNs signalWires timer::signalWires
    routed wires::areRouted touched wires::stale detours wires::detours
    safeSlacksNs hold::safeSlacksNs flavourGain sizing::vtGain
  }
  # Each renamed procedure, and its name now.
  variable RENAMED {mends_of fixes_of apply_mend apply_fix mend_paths fix_paths}
}

# Redefining the old name deletes this file's procedure of that name. From then on the flow calls the user's.
proc follow_old_name {old new args} {interp alias {} $new {} $old}

apply {{} {
  foreach {old new} $released::GLOBALS {
    if {[namespace exists ::[namespace qualifiers $new]]} {uplevel #0 [list upvar #0 ::$new $old]}
  }
  if {[namespace exists ::setup]} {
    # A step of that release did not say whether its net has a port.
    proc whole_step {step} {linsert [lrange $step 0 [step.index wireNs]] end [has_port [step.net $step]]}
    # tclint-disable command-args
    proc mends_of {step before} "set step \[whole_step \$step\]\n[info body fixes_of]"
    proc apply_mend {step kind cell} [info body apply_fix]
    # tclint-enable command-args
    proc mend_paths {paths} {fix_paths [lmap path $paths {
      path.new [path.lackNs $path] [lmap step [path.steps $path] {whole_step $step}]
    }]}
    foreach {old new} $released::RENAMED {trace add command $old delete [list follow_old_name $old $new]}
  }
  if {[namespace exists ::measure]} {
    proc pin_json {pin} {json_string [get_full_name $pin]}

    # The least slack at an endpoint that does not borrow, and the longest that a latch must stay open.
    proc setup_needs {corner} {
      set spareNs $adapter::UNCONSTRAINED_NS
      set openNs 0
      foreach end [paths_below $corner max $adapter::UNCONSTRAINED_NS] {
        if {![is_borrowing $end]} {set spareNs [expr {min($spareNs, [slack_ns $end])}]}
        if {![ends_at_latch $end]} continue
        set openNs [expr {max($openNs, [borrowed_ns $end] - max(0, [slack_ns $end]) + [setup_time_ns $end])}]
      }
      list $spareNs $openNs
    }

    # That release's least_period_ns had to be told that a divided clock makes the period less the slack no answer.
    trace add execution start_timing leave {apply {args {
      if {[llength [all_clocks]] > 1} {lassign {0 0} ::risingOnly ::latches}
    }}}
  }
}}
