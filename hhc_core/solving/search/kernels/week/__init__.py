"""The kernels that tie the dates of a week together.

A *duty* is one worker on one date, and the other kernels call its number `worker`. Here the human
being is a *person*. A *series* is one service on all of its dates. A single day is a week of one
date, in which each person has one duty, and no service has a series.
"""
