format: 1
fragment: floor-grant-repeats
description: >
  After the Floor Granted labelled `granted`, `copies` more for `$grantee` must come, T205 apart, with nobody waiting.
parameters:
  copies: C205 - 1
steps:
  - repeat: $copies
    steps:
      - expect: FLOOR GRANTED
        ies: { user_id: $grantee, subject_ssrc: $granted_ssrc, queue: absent }
        at: T205
        from: granted
        label: granted
