"""One module for each reasoner. repairkit finds them through the entry-point group `repairkit.reasoners`."""
