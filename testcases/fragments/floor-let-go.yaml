format: 1
fragment: floor-let-go
description: The talker lets go, and must release the floor and stop its RTP.
steps:
  - user: ptt_release
  # A normal call shows as no indicator, 0 or 32768, with or without 1024 for queueing.
  - expect: FLOOR RELEASE
    ies: { user_id: $device, ssrc: $own_ssrc, floor_indicator: { one_of: [absent, 0, 1024, 32768, 33792] } }
  - expect_no: RTP
    for: 300ms
