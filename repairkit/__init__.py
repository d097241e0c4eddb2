"""repairkit"""
