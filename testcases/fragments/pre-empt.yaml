format: 1
fragment: pre-empt
description: The device talks, and the peer pre-empts it. The first Floor Granted is labelled `granted`.
steps:
  - use: talk
  - use: floor-pre-empt
