"""Figures and lists about plans. Nothing here changes one."""
