# The user's list of pins, matched to the design's ports. It is plain Tcl, which Innovus runs too.

# Takes {side name place} entries, and gives the ports of each side in order. A name is a port, a bus, which goes from
# its lowest bit up, or a pattern. A port goes where it is named most exactly, and of several patterns to the first.
proc pins_by_side {entries ports} {
  set ports [lsort -dictionary $ports]
  foreach port $ports {
    set isPort($port) 1
    if {[regexp {^(.*)\[\d+\]$} $port -> bus]} {lappend bits($bus) $port}
  }
  set order 0
  foreach entry $entries {
    lassign $entry side name place
    if {[info exists isPort($name)]} {
      lassign [list 0 [list $name]] rank matches
    } elseif {[info exists bits($name)]} {
      lassign [list 1 $bits($name)] rank matches
    } else {
      set pattern [string map {[ \\[ ] \\] \\ \\\\} $name]
      lassign [list 2 [lsearch -all -inline -glob $ports $pattern]] rank matches
    }
    if {$matches eq {}} {error "$place: the design has no port $name."}
    foreach port $matches {
      if {![info exists claims($port)] || $rank < [lindex $claims($port) 0]} {
        set claims($port) [list $rank [incr order] $side $port]
      }
    }
  }
  set sides {top {} bottom {} left {} right {}}
  set claimed {}
  foreach port [array names claims] {lappend claimed $claims($port)}
  foreach claim [lsort -integer -index 1 $claimed] {dict lappend sides {*}[lrange $claim 2 3]}
  return $sides
}
