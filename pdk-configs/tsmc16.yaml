# The paper's set-up, for Genus and Innovus. The library is under a non-disclosure agreement, so this file holds little
# but what the paper states. Give each <value> in a file of your own that has `extends: tsmc16`.
schema: 1
name: tsmc16
nodeNm: 16
description: TSMC 16 nm FinFET, 1P13M, with the BWP16P90 library (supply your own files)
licence: proprietary
openFlow: false
defaultClock: 1.2GHz

techLef: <the technology LEF of the 13-metal stack>
cellLefs: <a list of the cell LEF of each Vt flavour>
cellGds: <a list of the cell GDS of each Vt flavour>

# Each folder holds the corner's Liberty files, of every flavour. The paper closes timing "in all temperatures" without
# naming them: 125 °C is a choice, and a list of your own can add the others.
libraryCorners:
  - { name: tt0p8v, process: tt, voltageV: 0.8, temperatureC: 25, libs: ["${TSMC16_TT0P8V}/*.lib*"] }
  - { name: ssg0p72v, process: ssg, voltageV: 0.72, temperatureC: 125, libs: ["${TSMC16_SSG0P72V}/*.lib*"] }
rcCorners: [{ name: typical }, { name: cworst }, { name: rcworst }, { name: cbest }, { name: rcbest }]
derate:
  early: <the foundry's factor for early paths, at most 1>
  late: <the foundry's factor for late paths, at least 1>
uncertainty:
  setupNs: <the foundry's setup margin in ns>
  holdNs: <the foundry's hold margin in ns>

# Slowest first. A list of your own replaces this one whole.
vt:
  - { name: RVT, suffix: <how the names of RVT cells end>, libPattern: <a pattern for RVT Liberty files> }
  - { name: LVT, suffix: <how the names of LVT cells end>, libPattern: <a pattern for LVT Liberty files> }
  - { name: OPT-LVT, suffix: <how the names of OPT-LVT cells end>, libPattern: <a pattern for OPT-LVT Liberty files> }
  - { name: ULVT, suffix: <how the names of ULVT cells end>, libPattern: <a pattern for ULVT Liberty files> }

site: <the site of a standard-cell row>
cells:
  tap: { cell: <the well tap>, distanceUm: <the greatest distance between taps in µm> }
  tieHigh: { cell: <the tie-high cell>, pin: <its output pin> }
  tieLow: { cell: <the tie-low cell>, pin: <its output pin> }
  fillers: <a list of fill cells>
  driver: <the buffer that drives each input>
  holdBuffers: <a list of buffers and delay cells for fixing hold>
  clockBuffers: <a list of clock buffers>
  clockGate:
    cell: <the integrated clock gate>
    clock: <its clock pin>
    enable: <its enable pin>
    output: <its output pin>
    tieLow: <a list of its pins to tie low, such as the test enable>

routing:
  signalLayers: <the lowest and highest signal layer, as a list>
  clockLayers: <the lowest and highest clock layer, as a list>
  pinLayers:
    horizontal: <a list of horizontal layers for pins>
    vertical: <a list of vertical layers for pins>

power:
  powerPin: VDD
  groundPin: VSS
  rails: <a list of rails, each with layer and widthUm>
  straps: <a list of straps from the bottom up, each with layer, widthUm, pitchUm and offsetUm>

cadence:
  qrcFiles:
    typical: <the Quantus file of the typical corner>
    cworst: <the Quantus file of the worst-C corner>
    rcworst: <the Quantus file of the worst-RC corner>
    cbest: <the Quantus file of the best-C corner>
    rcbest: <the Quantus file of the best-RC corner>
  gdsLayerMap: <the layer map for writing GDS>
  dies:
    opsc-1024: { widthUm: 1255, heightUm: 630 }
