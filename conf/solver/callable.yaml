name: callable  # what the tables call it
kind: callable
function: null  # package.module:function
warm_up: null   # a function to call once before the timed runs, named likewise
options: {}     # further keyword arguments
