# yaml-language-server: $schema=../docs/scenario.schema.json
# Four linked signals on an east-west street. They are half a cycle of travel apart, so both directions get a green wave.
format: 3
step_s: 0.1
duration_s: 1800
fleet: {connected: 0}
road: {speed_kmh: 54, intersection_m: 20}
signal: {pedestrians: called, flashing_s: 0, yellow_s: 4, all_red_s: 1, min_green_s: 5}
layout:
  north: {lanes: [L, TR]}
  east: {lanes: [L, T, TR], left_bay_m: 60}
  south: {lanes: [L, TR]}
  west: {lanes: [L, T, TR], left_bay_m: 60}
  phases:
    - {number: 1, serves: [WBL], split_s: 13}
    - {number: 2, serves: [EBT, EBR], split_s: 35, coordinated: true}
    - {number: 4, serves: [NBT, NBR, SBT, SBR], permits: [NBL, SBL], split_s: 22}
    - {number: 5, serves: [EBL], split_s: 13}
    - {number: 6, serves: [WBT, WBR], split_s: 35, coordinated: true}
demand:
  movements: {nbl: 60, nbt: 130, nbr: 60, sbl: 60, sbt: 130, sbr: 60, ebl: 60, ebt: 780, ebr: 60, wbl: 60, wbt: 780, wbr: 60}
  crosswalks: {}
control: {type: nema, nema: {mode: coordinated}}
sites:
  - {id: alder, control: {offset_s: 0}}
  - {id: birch, control: {offset_s: 35}}
  - {id: cedar, control: {offset_s: 0}}
  - {id: elm, control: {offset_s: 35}}
links:
  - {from: alder, exit: east, to: birch, leg: west, length_m: 480}
  - {from: birch, exit: west, to: alder, leg: east, length_m: 480}
  - {from: birch, exit: east, to: cedar, leg: west, length_m: 510}
  - {from: cedar, exit: west, to: birch, leg: east, length_m: 510}
  - {from: cedar, exit: east, to: elm, leg: west, length_m: 470}
  - {from: elm, exit: west, to: cedar, leg: east, length_m: 470}
