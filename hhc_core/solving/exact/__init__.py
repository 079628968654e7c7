"""The mixed-integer programmes (MIPs) that improve a plan, or prove that it is the best.

Plans are compared first by `missing`, the total weight of the cares that they leave out, and then
by cost. “The paper” is that of Kergosien, Lenté and Billaut, which docs/model.md cites.
"""
