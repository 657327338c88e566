"""The parts that several kinds of model share: hysteresis rules, dampers, bearings, materials, bars and sections."""
