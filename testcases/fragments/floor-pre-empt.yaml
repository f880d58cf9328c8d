format: 1
fragment: floor-pre-empt
description: >
  A peer pre-empts the talking device with an emergency request. The first Floor Granted is labelled `granted`.
parameters:
  who: $peer
steps:
  # 4096 is the indicator of an emergency call.
  - send: FLOOR REQUEST
    by: $who
    ies: { floor_priority: 255, floor_indicator: 4096 }
    save: { grantee: user_id, grantee_ssrc: ssrc }
  - expect: FLOOR GRANTED
    ies: { user_id: $grantee, subject_ssrc: { one_of: [absent, $grantee_ssrc] } }
    save: { granted_ssrc: subject_ssrc }
    label: granted
