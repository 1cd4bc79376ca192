# Stands in for Genus or Innovus. DOUBLE_FAULT="<fault> <command>" makes it go wrong at that command, or at `start`.
set argv [lassign $argv tool]
set here [file dirname [file normalize [info script]]]
fconfigure stdout -buffering none
if {$argv eq "-version"} {
  puts [expr {$tool eq "genus" ? "Program Name: Genus(TM) Synthesis Solution, Version: " : "@(#)CDS: Innovus v"}]21.15-s110_1
  exit
}
foreach part {checker grammar acts} { source $here/$part.tcl }

proc inject_fault {command} {
  lassign [setting FAULT {}] fault at count
  if {$at ne $command} return
  switch -- $fault {
    error { error "$command failed" }
    grumble { puts "**ERROR: (IMPSP-1): something that it carries on after" }
    quit {
      puts "Error   : Something is wrong. \[CDFG-364\] \[$command\]\nEncountered problems processing file: run.tcl"
      exit 0
    }
    omit { proc ::act_$command args {} }
    licence {
      # Refuses the first `count` tries in this folder.
      set tries [llength [glob -nocomplain refused-*]]
      if {$count ne "" && $tries >= $count} return
      write_file refused-$tries {}
      puts "Fail to find any $::tool license"
      exit 0
    }
    prompt - hang {
      write_file pid [pid]
      if {$fault eq "prompt"} { puts -nonewline "@$::tool 2> " }
      after 600000
    }
    gate { while {![file exists $count]} { after 50 } }
  }
}

# Like the real one, Innovus refuses a wrong flag and still exits with 0.
set expected [concat [expr {$tool eq "innovus" ? "-stylus" : ""}] -no_gui -batch -abort_on_error -files]
if {[lrange $argv 0 end-1] ne $expected} {
  puts "**ERROR: (IMPSYT-468): unknown arguments $argv"
  exit 0
}
puts "Cannot connect to license server, trying the next one\nChecking out license: $tool"
inject_fault start
puts "$tool checkout succeeded"
source [lindex $argv end]
