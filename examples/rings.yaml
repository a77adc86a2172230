# yaml-language-server: $schema=../docs/scenario.schema.json
# A coordinated signal with eight phases. Northbound traffic comes in platoons from a signal 400 m away.
format: 3
step_s: 0.1
duration_s: 3600
warm_up_s: 200
fleet: {connected: 0}
road: {speed_kmh: 56, intersection_m: 26}
signal: {pedestrians: called, walk_s: 7, flashing_s: 0, yellow_s: 4, all_red_s: 1.5, min_green_s: 5}
layout:
  north: {lanes: [L, T, TR], left_bay_m: 60, kerb_turn: on-red, crosswalk_m: 18}
  east: {lanes: [L, T, R], left_bay_m: 45, right_bay_m: 30, kerb_turn: on-red, crosswalk_m: 14, speed_kmh: 48}
  south: {lanes: [L, T, TR], left_bay_m: 60, kerb_turn: on-red, crosswalk_m: 18}
  west: {lanes: [L, TR], left_bay_m: 45, kerb_turn: on-red, crosswalk_m: 11, speed_kmh: 48}
  phases:
    - {number: 1, serves: [SBL, WBR], split_s: 15, yellow_s: 3, passage_s: 1}
    - {number: 2, serves: [NBT, NBR], permits: [NBL], walks: [east], split_s: 42, coordinated: true, recall: min}
    - {number: 3, serves: [WBL], split_s: 13, yellow_s: 3, passage_s: 1}
    - {number: 4, serves: [EBT, EBR], permits: [EBL], walks: [south], split_s: 30, dual_entry: true}
    - {number: 6, serves: [SBT, SBR], permits: [SBL], walks: [west], split_s: 42, coordinated: true, recall: min}
    - {number: 5, serves: [NBL], split_s: 15, yellow_s: 3, passage_s: 1} # a lagging left
    - {number: 7, serves: [EBL], split_s: 13, yellow_s: 3, passage_s: 1}
    - {number: 8, serves: [WBT, WBR], permits: [WBL], walks: [north], split_s: 30, dual_entry: true}
demand:
  movements: {nbl: 120, nbt: 900, nbr: 90, sbl: 140, sbt: 700, sbr: 70, ebl: 80, ebt: 260, ebr: 60, wbl: 100, wbt: 280, wbr: 120}
  crosswalks: {north: 15, east: 30, south: 15, west: 30}
  platoons:
    - {leg: south, share: 0.8, cycle_s: 100, start_s: 0, green_s: 45, flow_ratio: 0.25, travel_s: 26}
control: {type: nema, offset_s: 26, nema: {mode: coordinated, cycle_s: 100}}
