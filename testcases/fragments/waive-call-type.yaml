format: 1
fragment: waive-call-type
description: For where the text does not say which call type values the device holds.
steps:
  - call: { call_type: any, last_change_time: any, last_change_user: any, priority_id: any }
