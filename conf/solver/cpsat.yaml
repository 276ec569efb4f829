name: cpsat
kind: cpsat
