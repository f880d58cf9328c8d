format: 1
fragment: floor-grant-repeats
description: The rest of the copies of Floor Granted for `$grantee` must come, T205 apart. The last is labelled `last_grant`.
steps:
  - repeat: C205 - 1
    steps:
      - expect: FLOOR GRANTED
        ies: { user_id: $grantee, subject_ssrc: $granted_ssrc }
        at: T205
        label: last_grant
