format: 1
fragment: long-call
description: Keeps the call and its type from running out while a case is going on.
configure:
  MaxDuration: { at_least: 1min }
  EmergencyCallCancel: { at_least: 1min }
  ImminentPerilCallCancel: { at_least: 1min }
  TFG13: { at_least: 1min }
  TFGx: { at_least: 1min }
  T230: { to: "max(T230, 10min)" }
steps: []
