format: 1
fragment: floor-await-user
description: >
  The queued user presses the button again, which must not start RTP. The peer's next RTP is labelled `speech`.
steps:
  - user: ptt_press
  - expect_no: RTP
    for: 200ms + 2 * $allowance
  - send: RTP
    before: T203
    from: speech
    label: speech
