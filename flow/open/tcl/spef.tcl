# Copies of SPEF files: of some of their nets, or for the same wires between cells that have another Vt.
# Uses: edit

namespace eval spef {
  # So much of a file is read at a time.
  variable BYTES 4000000
}

# By their index in a SPEF file, those of these names that it has. SPEF and the database escape different characters.
proc spef::indices_of {file names} {
  foreach name $names {set named([string map {\\ {}} $name]) $name}
  set indices {}
  set channel [open $file]
  fconfigure $channel -encoding utf-8
  while {[gets $channel line] >= 0 && ![string match {\*D_NET *} $line]} {
    lassign [split [string map {\\ {}} $line] " "] index name
    if {[info exists named($name)]} {dict set indices $index $named($name)}
  }
  close $channel
  return $indices
}

# Runs `body` on the text of a file's header, whose index is empty, and then on that of each net.
proc spef::each_part {file indexName textName body} {
  upvar 1 $indexName index $textName text
  set channel [open $file rb]
  set rest {}
  while {![eof $channel]} {
    set texts [split [string map {"*D_NET " "\0*D_NET "} $rest[read $channel $spef::BYTES]] \0]
    set rest [expr {[eof $channel] ? "" : [lindex $texts end]}]
    foreach text [lrange $texts 0 [expr {[eof $channel] ? "end" : "end-1"}]] {
      set index [expr {[incr parts] == 1 ? "" : [string range $text 7 [string first " " $text 7]-1]}]
      uplevel 1 $body
    }
  }
  close $channel
}

# A net's text, with the cell that the design now has on each line of a pin of one of `instances`.
proc spef::with_cells {text instances} {
  set lines [lmap line [split $text \n] {
    if {[regexp {^(\*I (\*\d+):.* \*D )} $line - head index] && [dict exists $instances $index]} {
      set line $head[cell_of [$::block findInst [dict get $instances $index]]]
    }
    set line
  }]
  join $lines \n
}

# Copies NAME.spef from the folder `before`, and writes the nets of these names once more, into changed-NAME.spef.
proc spef::copy {before name netNames cellNames} {
  progress "copying $name.spef"
  set indices [indices_of $before/$name.spef [concat $netNames $cellNames]]
  foreach {kind names} [list nets $netNames instances $cellNames] {
    set wanted [concat {*}[lmap each $names {list $each 1}]]
    set $kind [dict filter $indices script {- each} {dict exists $wanted $each}]
  }
  lassign [list [open $name.spef wb] [open changed-$name.spef wb]] whole part
  each_part $before/$name.spef index text {
    if {$index eq {} || [dict exists $nets $index]} {
      if {$index ne {}} {set text [with_cells $text $instances]}
      puts -nonewline $part $text
    }
    puts -nonewline $whole $text
  }
  foreach channel [list $whole $part] {close $channel}
}

# Copies a file with only the nets of these names.
proc spef::copy_nets {from to netNames} {
  set nets [indices_of $from $netNames]
  set channel [open $to wb]
  each_part $from index text {
    if {$index eq {} || [dict exists $nets $index]} {puts -nonewline $channel $text}
  }
  close $channel
}
