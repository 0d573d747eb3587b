# Drawn by conrod design: it passes the sign-off of zetor-1504-envelope.yaml.
# Its thin big end leans on the crankpin, and no oil film was checked. See docs/design.md.
format: 1
family: forged
length_mm: 215
material: 14240
small_end:
  bore_mm: 44
  width_mm: 40
  outer_diameter_mm: 50.3
  land_mm: 2.1
  oil_hole_mm: 5
  bush:
    inner_diameter_mm: 40
  blend_mm: 10.8
shank:
  top_width_mm: 32
  bottom_width_mm: 38
  thickness_mm: 24
  web_mm: 7
  flange_mm: 6.2
  fillet_mm: 3.6
  pocket_top_mm: 24.8
  pocket_bottom_mm: 37.2
  neck_radius_mm: 210
  shoulder_radius_mm: 17.2
  along:
    width:
      top: 1.35
      upper: 1.65
      middle: 1.44
      lower: 1.64
      bottom: 1.86
    thickness:
      top: 0.84
      upper: 0.82
      middle: 0.91
      lower: 0.9
      bottom: 0.65
    web:
      top: 0.51
      upper: 0.53
      middle: 0.53
      lower: 0.56
      bottom: 0.85
    flange:
      top: 1.13
      upper: 1.01
      middle: 0.81
      lower: 0.66
      bottom: 0.54
big_end:
  bore_mm: 70
  width_mm: 40
  boss_radius_mm: 6.7
  boss_height_mm: 14
  shells:
    inner_diameter_mm: 66
  outer_diameter_mm: 78.4
  land_mm: 1.5
  blend_mm: 7.6
cap:
  seat_height_mm: 24
  seat_fillet_mm: 11.9
  seat_clearance_mm: 1
  wall_mm: 2.6
  rib_height_mm: 3
  rib_width_mm: 13.2
  blend_mm: 11.9
forging:
  draft_deg: 3.9
  edge_mm: 1.1
  allowance_mm: 1.1
bolts:
  spacing_mm: 79.2
  thread_mm: 7
  countersink_mm: 9.6
  head_mm: 12.1
  head_height_mm: 5
  head_fillet_mm: 1.3
  waist_radius_mm: 5
  thread_start_mm: 4.2
  thread_length_mm: 6.8
  material: 12.9
  torque_nm: 17
  thread_friction: 0.15
  head_friction: 0.20
  torque_formula: vdi-2230
  angle_deg: 70
  rolled_after_hardening: true
  pitch_mm: 0.75
  hole_mm: 7.1
  waist_mm: 5.7
assembly:
  bush_fit:
    interference_mm: 0.043
    bush_expansion_per_k: 1.0e-5
  shell_fit:
    crush_mm: 0.077
  small_end_clearance_mm: 0.03
  big_end_clearance_mm: 0.07
  split:
    kind: flat
limits:
  preset: tractor
pins:
  force_n: 85000
