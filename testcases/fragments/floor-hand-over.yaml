format: 1
fragment: floor-hand-over
description: >
  After floor-two-waiting, the user lets go. The floor must go to either of the two, who is then `$grantee`, and the one
  still waiting is `$next`. The first Floor Granted is labelled `granted`.
steps:
  - user: ptt_release
  - expect: FLOOR GRANTED
    ies: { user_id: { one_of: [$peer, $other] }, ssrc: $own_ssrc }
    save: { grantee: user_id, granted_ssrc: subject_ssrc }
    label: granted
  - let: { grantee_ssrc: $peer_ssrc, next: $other, next_ssrc: $other_ssrc }
  - let: { grantee_ssrc: $other_ssrc, next: $peer, next_ssrc: $peer_ssrc }
    when: $grantee == $other
