# yaml-language-server: $schema=../docs/scenario.schema.json
# The evening peak in a made-up town. Keys at the top are shared by all sites, and a site may change any of them.
# Try --set control.type=actuated, or --set fleet.connected=1 --set fleet.automated=1.
format: 3
step_s: 0.1
duration_s: 3600

road: {speed_kmh: 50, intersection_m: 18}
fleet: {connected: 0.6, automated: 0.5, heavy: 0.03}
signal: {pedestrians: called, walk_s: 7, flashing_s: 0, yellow_s: 3.5, all_red_s: 2, min_green_s: 5}
demand:
  profile: [{from_s: 0, vehicle_factor: 0.8}, {from_s: 900, vehicle_factor: 1.15}, {from_s: 2700, vehicle_factor: 0.9}]
control:
  type: joint
  min_interval_s: 1
  actuated: {detection: presence, detector_m: 25, gap_s: 1, gap_out_from_s: 0}

sites:
  - id: ring-road
    name: Ring Road / Harbour Avenue # two arterials with protected lefts, in rings
    location: {east_m: 0, north_m: 900}
    road: {speed_kmh: 70, intersection_m: 32}
    signal: {yellow_s: 4.5}
    control: {type: nema}
    layout:
      north: {lanes: [L, T, T, R], left_bay_m: 70, right_bay_m: 50, kerb_turn: on-red, crosswalk_m: 24}
      east: {lanes: [L, L, T, T, TR], left_bay_m: 80, crosswalk_m: 30}
      south: {lanes: [L, T, T, R], left_bay_m: 70, right_bay_m: 60, kerb_turn: on-red, crosswalk_m: 24}
      west: {lanes: [L, T, T, TR], left_bay_m: 70, crosswalk_m: 27}
      phases:
        - {number: 1, serves: [WBL, NBR], split_s: 22, passage_s: 1}
        - {number: 2, serves: [EBT, EBR], walks: [south], split_s: 38, recall: min}
        - {number: 3, serves: [NBL], split_s: 16, passage_s: 1}
        - {number: 4, serves: [SBT, SBR], permits: [SBL], walks: [west], split_s: 38, dual_entry: true}
        - {number: 5, serves: [EBL, SBR], split_s: 22, passage_s: 1}
        - {number: 6, serves: [WBT, WBR], walks: [north], split_s: 38, recall: min}
        - {number: 7, serves: [SBL], split_s: 16, passage_s: 1}
        - {number: 8, serves: [NBT, NBR], permits: [NBL], walks: [east], split_s: 38, dual_entry: true}
    demand:
      movements: {nbl: 130, nbt: 520, nbr: 210, sbl: 110, sbt: 460, sbr: 120, ebl: 140, ebt: 880, ebr: 90, wbl: 280, wbt: 820, wbr: 100}
      crosswalks: {north: 10, east: 15, south: 10, west: 5}

  - id: market
    name: Market Square # all pedestrians cross in a stage of their own
    location: {east_m: 0, north_m: 0}
    road: {speed_kmh: 30, intersection_m: 14}
    layout:
      north: {lanes: [LTR], crosswalk_m: 9}
      east: {lanes: [LTR], crosswalk_m: 9}
      south: {lanes: [LTR], crosswalk_m: 9}
      west: {lanes: [LTR], crosswalk_m: 9}
      stages:
        - {serves: [NBL, NBT, NBR, SBL, SBT, SBR]}
        - {serves: [EBL, EBT, EBR, WBL, WBT, WBR]}
        - {walks: [north, east, south, west], green_s: 10}
    demand:
      movements: {nbl: 20, nbt: 190, nbr: 40, sbl: 25, sbt: 170, sbr: 30, ebl: 15, ebt: 140, ebr: 35, wbl: 20, wbt: 160, wbr: 30}
      crosswalks: {north: 420, east: 380, south: 510, west: 290}

  - id: station
    name: Station Street / Canal Street # two one-way streets, with many buses
    location: {east_m: 350, north_m: -100}
    fleet: {heavy: 0.15}
    layout:
      north: {crosswalk_m: 8}
      east: {crosswalk_m: 11}
      south: {lanes: [T, TR], crosswalk_m: 8}
      west: {lanes: [LT, T, T], crosswalk_m: 11}
    demand:
      movements: {nbt: 480, nbr: 110, ebl: 130, ebt: 820}
      crosswalks: {north: 160, east: 220, south: 140, west: 90}

  - id: quarry
    name: Quarry Lane # a T-junction with a leading left into the side road
    location: {east_m: -1200, north_m: 800}
    road: {speed_kmh: 60}
    fleet: {heavy: 0.2}
    layout:
      east: {lanes: [L, T]}
      south: {lanes: [L, R]}
      west: {lanes: [TR]}
      stages:
        - {serves: [WBL, WBT, NBR], green_s: 10}
        - {serves: [WBL, WBT, EBT, EBR], green_s: 35}
        - {serves: [NBL, NBR], green_s: 12}
    demand:
      movements: {nbl: 70, nbr: 110, ebt: 420, ebr: 60, wbl: 120, wbt: 460}

  - id: mall
    name: Mall entrance # the side approaches go one at a time, under actuated control
    location: {east_m: 800, north_m: 950}
    road: {intersection_m: 24}
    control: {type: actuated}
    layout:
      north: {lanes: [L, LT, R], crosswalk_m: 17}
      east: {lanes: [L, T, TR]}
      south: {lanes: [LT, R], crosswalk_m: 12}
      west: {lanes: [L, T, TR], crosswalk_m: 19}
      stages:
        - {serves: [EBL, EBT, EBR, WBL, WBT, WBR], walks: [north, south]}
        - {serves: [SBL, SBT, SBR], walks: [west], green_s: 15}
        - {serves: [NBL, NBT, NBR], green_s: 10}
    demand:
      movements: {nbl: 40, nbt: 20, nbr: 50, sbl: 260, sbt: 30, sbr: 150, ebl: 70, ebt: 640, ebr: 30, wbl: 40, wbt: 590, wbr: 170}
      crosswalks: {north: 30, south: 20, west: 25}

  - id: school
    name: School crossing # no side street: the green rests until someone presses the button
    location: {east_m: -400, north_m: -500}
    road: {speed_kmh: 40, intersection_m: 6}
    layout:
      north: {lanes: [T], crosswalk_m: 8}
      south: {lanes: [T]}
    demand:
      movements: {nbt: 380, sbt: 340}
      crosswalks: {north: 120}

  - id: suburb
    name: Residential crossroads
    copies: 24
    layout:
      north: {lanes: [L, TR], crosswalk_m: 12}
      east: {lanes: [LTR], crosswalk_m: 8}
      south: {lanes: [L, TR], crosswalk_m: 12}
      west: {lanes: [LTR], crosswalk_m: 8}
    demand: {vehicles_per_h: 1100, vehicle_ratio: 0.4, pedestrians_per_h: 80}
