"""Part V, Remedies: what to fit when least squares on the raw data will not do."""
