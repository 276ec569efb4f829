name: packingsolver
kind: packingsolver
