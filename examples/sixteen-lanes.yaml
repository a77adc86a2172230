# yaml-language-server: $schema=../docs/scenario.schema.json
# Sixteen lanes with protected lefts, under fixed time. The Python examples and the speed figures use it.
format: 3
step_s: 0.5
duration_s: 3600
fleet: {connected: 0}
road: {speed_kmh: 50, intersection_m: 33.8}
signal: {pedestrians: called, flashing_s: 0, yellow_s: 3.5, all_red_s: 1.5, min_green_s: 5}
layout:
  north: {lanes: [L, T, T, R]}
  east: {lanes: [L, T, T, R]}
  south: {lanes: [L, T, T, R]}
  west: {lanes: [L, T, T, R]}
  stages:
    - {serves: [NBL, SBL], green_s: 10}
    - {serves: [NBT, NBR, SBT, SBR], green_s: 20}
    - {serves: [EBL, WBL], green_s: 10}
    - {serves: [EBT, EBR, WBT, WBR], green_s: 20}
demand:
  movements: {nbl: 120, nbt: 600, nbr: 120, sbl: 120, sbt: 600, sbr: 120, ebl: 120, ebt: 600, ebr: 120, wbl: 120, wbt: 600, wbr: 120}
  crosswalks: {}
control: {type: fixed}
