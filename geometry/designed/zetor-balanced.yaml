# Drawn by conrod design: it passes the sign-off of zetor-1504-envelope.yaml.
# It keeps the stock bolts and fits, and is fully balanced. See docs/design.md.
format: 1
family: forged
length_mm: 215
material: 14240
small_end:
  bore_mm: 44
  width_mm: 40
  outer_diameter_mm: 49.6
  land_mm: 2.1
  oil_hole_mm: 5
  bush:
    inner_diameter_mm: 40
  blend_mm: 12
shank:
  top_width_mm: 32
  bottom_width_mm: 38
  thickness_mm: 24
  web_mm: 7
  flange_mm: 6.2
  fillet_mm: 3.5
  pocket_top_mm: 24.8
  pocket_bottom_mm: 42.3
  neck_radius_mm: 172
  shoulder_radius_mm: 18.1
  along:
    width:
      top: 1.28
      upper: 1.76
      middle: 1.29
      lower: 1.08
      bottom: 1.13
    thickness:
      top: 0.77
      upper: 0.59
      middle: 0.76
      lower: 0.76
      bottom: 0.72
    web:
      top: 0.72
      upper: 0.66
      middle: 0.69
      lower: 0.85
      bottom: 1.04
    flange:
      top: 1.08
      upper: 0.96
      middle: 1
      lower: 1.06
      bottom: 1.1
big_end:
  bore_mm: 70
  width_mm: 40
  boss_radius_mm: 13
  boss_height_mm: 31.4
  shells:
    inner_diameter_mm: 66
  outer_diameter_mm: 77.2
  land_mm: 1.8
  blend_mm: 10.8
cap:
  seat_height_mm: 31
  seat_fillet_mm: 2.6
  seat_clearance_mm: 1
  wall_mm: 4.2
  rib_height_mm: 12.5
  rib_width_mm: 16.4
  pad:
    length_mm: 31.7
    height_mm: 11.8
  blend_mm: 11
forging:
  draft_deg: 3.3
  edge_mm: 1
  allowance_mm: 1.1
bolts:
  spacing_mm: 86.8
  thread_mm: 14
  countersink_mm: 18
  head_mm: 25
  head_height_mm: 10
  head_fillet_mm: 2.5
  waist_radius_mm: 10
  thread_start_mm: 7
  thread_length_mm: 20
  material: 10.9
  torque_nm: 120
  thread_friction: 0.15
  head_friction: 0.20
  torque_formula: zatloukal
  pitch_mm: 1.5
  hole_mm: 14.2
  waist_mm: 11.5
assembly:
  bush_fit:
    interference_mm: 0.04
    bush_expansion_per_k: 1.0e-5
  shell_fit:
    crush_mm: 0.06
  small_end_clearance_mm: 0.03
  big_end_clearance_mm: 0.07
  split:
    kind: flat
limits:
  preset: tractor
pins:
  force_n: 85000
