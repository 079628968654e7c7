"""The kernels for days on which a delay can pay, so that a plan must commit to its start times.

After each change to a route, `retiming` gives that route the times that suit it best, and then
does the same for every route that it has displaced through a link.
"""
