# What a stage tells the flow: progress, notices and metrics.

namespace eval report {
  variable startedAt [clock seconds]
  variable notices {}
  # JSON values by key.
  variable metrics {}
  # Counts of cells by purpose.
  variable added {}
}

# Prints a line that the flow shows as progress, with the seconds since the script began.
proc report::progress {text} {
  puts "== $text ([expr {[clock seconds] - $report::startedAt}] s)"
  flush stdout
}

# Tells the user of something that the stage had to change or could not do.
proc report::notice {text} {
  if {[json_string $text] in $report::notices} return
  puts "== $text"
  lappend report::notices [json_string $text]
}

# Ends the stage for a fault in the user's input, which the flow then reports as such.
proc report::refuse {text} {
  write_file refused.txt $text
  error $text
}

# Runs one of the flow's own programs, shows its progress, and returns its last line.
proc report::run_engine {args} {
  set program [open |[list {*}$args 2>@1]]
  set last {}
  while {[gets $program line] >= 0} {
    if {[regexp {^== (.*)} $line - note]} {progress $note} else {puts [set last $line]}
  }
  close $program
  return $last
}

proc report::json_string {text} {
  return "\"[string map [list \\ \\\\ \" \\\" \n \\n \t \\t \r {}] $text]\""
}

proc report::json_list {values} {return "\[[join $values {, }]\]"}

# The values are JSON already.
proc report::json_object {pairs} {
  set members [lmap {key value} $pairs {string cat [json_string $key] ": " $value}]
  return "\{[join $members {, }]\}"
}

proc report::metric {key json} {dict set report::metrics $key $json}

proc report::count_added {purpose {cells 1}} {dict incr report::added $purpose $cells}

proc report::read_file {name} {
  set file [open $name]
  set text [read $file]
  close $file
  return $text
}

proc report::write_file {name text} {
  set file [open $name w]
  fconfigure $file -encoding utf-8
  puts $file $text
  close $file
}

namespace eval report {
  namespace export progress notice refuse run_engine json_string json_list json_object metric count_added read_file \
    write_file
}
namespace import report::*
