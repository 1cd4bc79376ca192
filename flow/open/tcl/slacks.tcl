# The setup slack of every endpoint, with a latch's real margin.
# Uses: sta
#
# The timer checks a latch against the edge that opens it, and shows a slack of zero for any data that comes while it
# is open. Here a latch's slack is the time by which its data could be later and still meet the closing edge.

# `worstEnd` is what find_timing_paths needs to find the worst path again.
record slacks::survey {wnsNs worstEnd slacksNs borrowedNs}

namespace eval slacks {
  variable hasLatches
  # Rising and falling data differ in a latch's setup time by less than so many delays of the corner's hold buffer.
  variable SETUP_SPREAD 5
  # The timer takes data that comes a few millionths of the period after a latch opens for on time, and yet gives it a
  # negative slack. This share of the period covers that.
  variable BLUR 1e-5
  # By corner and period.
  variable surveys
  # By corner, so many of the endpoints that had the least slack in a whole survey.
  variable suspects
  variable MOST_SUSPECTS 5000
}

proc slacks::has_latches {} {
  if {![info exists slacks::hasLatches]} {
    set kinds [lmap master [dict keys [master_counts]] {kind_of [$master getName]}]
    set slacks::hasLatches [expr {"latch" in $kinds}]
  }
  return $slacks::hasLatches
}

# Whether a negative slack of the timer's may be only that of a latch which has just opened.
proc slacks::is_blurred {slackNs} {
  expr {$slackNs ne "null" && $slackNs < 0 && $slackNs >= -$slacks::BLUR * $timer::periodNs && [has_latches]}
}

# The latches on one clock net are open for equally long, so the array `openName` keeps that time by net.
proc slacks::latch_slack_ns {end borrowedNs openName} {
  set slackNs [slack_ns $end]
  if {$slackNs < 0 && ![is_blurred $slackNs]} {return $slackNs}
  upvar 1 $openName openNs
  set pin [pin_of [capture_pin $end]]
  set key [list [odb::dbITerm_getNet $pin] [odb::dbITerm_getMTerm $pin] [capture_clock $end]]
  if {![info exists openNs($key)]} {set openNs($key) [expr {[most_borrow_ns $end] + [setup_time_ns $end]}]}
  set marginNs [expr {$slackNs + $openNs($key) - [setup_time_ns $end] - $borrowedNs}]
  expr {$slackNs < 0 && $marginNs < $slacks::BLUR * $timer::periodNs ? $slackNs : max(0, $marginNs)}
}

# Every endpoint of a design with latches. The timer gives each latch's later data edge, but the other may have the
# longer setup time, so the latches that could be the worst are asked about each edge. `args` may name
# some endpoints with -to.
proc slacks::survey_latches {corner args} {
  set slacks {}
  set latches {}
  set mostBorrowedNs 0
  foreach end [unsorted_paths_below $corner max $adapter::UNCONSTRAINED_NS {*}$args] {
    set pin [end_pin $end]
    if {[ends_at_latch $end]} {
      set borrowedNs [borrowed_ns $end]
      set mostBorrowedNs [expr {max($mostBorrowedNs, $borrowedNs)}]
      set slackNs [latch_slack_ns $end $borrowedNs openNs]
      lappend latches $pin $slackNs
    } else {
      set slackNs [slack_ns $end]
    }
    if {![dict exists $slacks $pin] || $slackNs < [dict get $slacks $pin]} {dict set slacks $pin $slackNs}
  }
  if {$slacks eq {}} {return [survey.new null {} {} null]}
  set sorted [lsort -stride 2 -index 1 -real $slacks]
  lassign $sorted worstPin wnsNs
  if {$args eq {}} {set slacks::suspects($corner) [lrange [dict keys $sorted] 0 $slacks::MOST_SUSPECTS-1]}
  set worstEnd [list -to $worstPin]
  set doubtNs [expr {$wnsNs + $slacks::SETUP_SPREAD * [dict get $::library(holdBufferNs) $corner]}]
  set doubtful [lmap {pin slackNs} $latches {if {$slackNs >= 0 && $slackNs < $doubtNs} {set pin} else continue}]
  foreach edge [expr {$doubtful eq {} ? "" : "-rise_to -fall_to"}] {
    foreach end [paths_below $corner max $adapter::UNCONSTRAINED_NS $edge $doubtful] {
      if {![ends_at_latch $end]} continue
      set pin [end_pin $end]
      set slackNs [latch_slack_ns $end [borrowed_ns $end] openNs]
      if {$slackNs < [dict get $slacks $pin]} {dict set slacks $pin $slackNs}
      if {$slackNs < $wnsNs} {
        set wnsNs $slackNs
        set worstEnd [list $edge $pin]
      }
    }
  }
  survey.new $wnsNs $worstEnd [dict values $slacks] $mostBorrowedNs
}

# It holds at least the endpoints with less slack than `belowNs`.
proc slacks::survey_setup {corner belowNs} {
  if {[slacks::has_latches]} {
    set key [list $corner $timer::periodNs]
    if {![info exists slacks::surveys($key)]} {set slacks::surveys($key) [slacks::survey_latches $corner]}
    return $slacks::surveys($key)
  }
  set wnsNs [worst_slack_ns $corner max]
  set slacks [expr {$wnsNs ne "null" && $wnsNs < $belowNs ? [endpoint_slacks $corner max $belowNs] : ""}]
  survey.new $wnsNs [list -to [lindex $slacks 0]] [dict values $slacks] null
}

# Null if no path is constrained. Its sign is exact. A positive one is that of the endpoints that were the worst before.
proc slacks::wns_ns {corner} {
  set wnsNs [worst_slack_ns $corner max]
  if {$wnsNs eq "null" || ![has_latches] || $wnsNs < 0 && ![is_blurred $wnsNs]} {return $wnsNs}
  if {![info exists slacks::suspects($corner)]} {return [survey.wnsNs [survey_setup $corner 0]]}
  set blurred [expr {$wnsNs < 0 ? [dict keys [endpoint_slacks $corner max 0]] : ""}]
  survey.wnsNs [survey_latches $corner -to [concat $slacks::suspects($corner) $blurred]]
}
