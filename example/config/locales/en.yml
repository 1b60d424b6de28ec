en:
  states:
    open: Open
    sent: On its way
